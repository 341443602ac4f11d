"""What the trials of several loaders share: a stock build, a software TPM, and a count of a boot's instructions."""
import json
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from common.loads import PRODUCTS
from lib.project import ROOT, must
from lib.whole_machine import LONGEST_BOOT_SECONDS, QEMU


def stock_build(name: str, out: Path) -> Path:
    """The folder of the same build without pegate, which is made if it is not there."""
    if not (out / "stock" / PRODUCTS[name]).is_file():
        must(sys.executable, ROOT / "adapters/build", name, out / "stock", "--stock")
    return out / "stock"


@contextmanager
def tpm(work: Path, version: str | None) -> Iterator[list[str]]:
    """QEMU's options for a new software TPM."""
    if version is None:
        yield []
        return
    socket = work / "tpm.socket"
    with subprocess.Popen(["swtpm", "socket", *["--tpm2"] * (version == "2.0"), "--tpmstate", f"dir={work}",
                           "--ctrl", f"type=unixio,path={socket}"], stderr=subprocess.DEVNULL) as process:
        try:
            while not socket.exists() and process.poll() is None:
                time.sleep(0.05)
            yield ["-chardev", f"socket,id=tpm,path={socket}", "-tpmdev", "emulator,id=tpm,chardev=tpm", "-device", "tpm-tis,tpmdev=tpm"]
        finally:
            process.kill()


def instructions_of(work: Path, options: list[str]) -> int | None:
    """From reset until the machine stops itself, if it does. Its clock advances by 16 ns for each, so waiting counts too."""
    command = [*QEMU, *options, "-icount", "shift=4,sleep=off", "-no-shutdown", "-S", "-qmp", "stdio"]
    with subprocess.Popen(command, cwd=work, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1) as process:
        assert process.stdin and process.stdout
        watchdog, count = threading.Timer(LONGEST_BOOT_SECONDS, process.kill), None
        watchdog.start()
        process.stdin.write('{"execute": "qmp_capabilities"} {"execute": "cont"}\n')
        for message in map(json.loads, process.stdout):
            if message.get("event") == "SHUTDOWN" and message["data"]["guest"]:
                process.stdin.write('{"execute": "query-replay"}\n')
            if "icount" in message.get("return", {}):
                count = int(message["return"]["icount"])
                break
        watchdog.cancel()
        process.kill()
    return count


def holds(claim: str, expected: object, *found: object) -> bool:
    passed = all(value == expected for value in found)
    print(f"ok      {claim}" if passed else f"FAILED  {claim}: expected {expected!r}, found {found!r}", flush=True)
    return passed
