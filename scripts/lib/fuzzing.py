"""Builds and runs the fuzzers. One Run is one harness, on one engine, under one sanitizer."""
import ctypes
import hashlib
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
import zlib
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from lib.project import ROOT, build, need

MAX_LENGTH = 16384
SECONDS_PER_INPUT = 10
PR_SET_CHILD_SUBREAPER = 36


def harnesses(root: Path = ROOT) -> list[str]:
    return sorted(path.stem for path in (root / "fuzz/harnesses").rglob("*.c"))


def needs_openssl(harness: str) -> bool:
    return (ROOT / f"fuzz/harnesses/openssl/{harness}.c").exists()


def committed_corpus(root: Path = ROOT) -> list[Path]:
    return sorted((root / "corpus").glob("*/*.bin"))


def slowness(harness: str) -> int:
    """These do many times the work of the others for each input, so they get that many times fewer."""
    return {"generated": 10, "changing_input": 5}.get(harness, 1)


def share_of(harness: str, inputs: list[Path]) -> list[Path]:
    """They are picked by name, so that a new input does not change which of the others a slow harness gets."""
    return [path for path in inputs if zlib.crc32(path.name.encode()) % slowness(harness) == 0]


def seeds_for(harness: str, seeds: list[Path]) -> list[Path]:
    """A harness of `verify` is slow, and would spend a short run on files that hold no key or signature."""
    if needs_openssl(harness):
        return [path for path in seeds if path.parent != ROOT / "corpus/seeds"]
    return share_of(harness, seeds)


def working_corpus(harness: str, root: Path = ROOT) -> Path:
    folder = root / "build/corpus" / harness
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def runnable(program: Path) -> list[str]:
    """The command that starts a program. Some kernels cannot run i386 programs by themselves."""
    try:
        subprocess.run([program, "-help=1"], capture_output=True, check=False)
        return [str(program)]
    except OSError:
        need("qemu-user")
        return ["env", "ASAN_OPTIONS=detect_leaks=0", "qemu-i386", str(program)]


def prepare_engine(engine: str, sanitizer: str, root: Path = ROOT) -> list[str]:
    """Returns the presets in which a run needs its fuzzer."""
    need("clang", "libclang-rt-dev", "llvm", "g++", "libssl-dev")
    if sanitizer == "m32":
        need("libc6-dev-i386", "lib32gcc-12-dev", "lib32stdc++-12-dev")
    if engine != "afl":
        return [sanitizer]
    need("afl++", "procps")
    adopt_orphans()
    build("dev", "afl_mutator", root=root)
    return ["afl", "afl-cmplog"]


def build_fuzzers(engine: str, sanitizer: str, names: list[str], root: Path = ROOT) -> None:
    for preset in prepare_engine(engine, sanitizer, root):
        build(preset, *(f"fuzz_{name}" for name in names), root=root)


def last_number(pattern: str, text: str) -> int:
    found = re.findall(pattern, text)
    return int(found[-1]) if found else 0


def adopt_orphans() -> None:
    """AFL++ ends without waiting for the processes that it forked, and leaves some of them stopped."""
    ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def adopted() -> list[int]:
    """Unlike the children that this process started, they are in sessions of their own."""
    children = subprocess.run(["pgrep", "-P", str(os.getpid()), "^fuzz_"], capture_output=True, check=False).stdout
    return [child for child in map(int, children.split()) if os.getsid(child) != os.getsid(0)]


def end_orphans() -> float:
    """Returns the processor time that they used."""
    seconds = 0.0
    while orphans := adopted():
        os.kill(orphans[0], signal.SIGKILL)
        usage = os.wait4(orphans[0], 0)[2]
        seconds += usage.ru_utime + usage.ru_stime
    return seconds


@dataclass
class Run:
    harness: str
    engine: str = "libfuzzer"
    sanitizer: str = "asan"
    seconds: int = 60
    runs: int | None = None
    seed: int | None = None
    seeds: list[Path] = field(default_factory=list)
    corpus: Path | None = None  # where new inputs go; None starts afresh and keeps none
    mutator: bool = True
    root: Path = ROOT

    def program(self, preset: str = "") -> Path:
        return self.root / "build" / (preset or ("afl" if self.engine == "afl" else self.sanitizer)) / f"fuzz/fuzz_{self.harness}"

    def copy_seeds(self) -> None:
        """Under qemu a 32-bit program may see every folder as empty, so libFuzzer gets a list of names."""
        for index, seed in enumerate(self.seeds):
            shutil.copyfile(seed, self.folder / "in" / str(index))
        reads_corpus = self.engine == "libfuzzer" and self.sanitizer != "m32"
        for index, grown in enumerate([] if reads_corpus else self.kept.iterdir(), start=len(self.seeds)):
            # A libFuzzer that shares the corpus deletes each input that it has shrunk.
            with suppress(FileNotFoundError):
                shutil.copyfile(grown, self.folder / "in" / str(index))
        (self.folder / "seed-list").write_text(",".join(f"in/{name}" for name in sorted(os.listdir(self.folder / "in"))))

    def start(self) -> None:
        (self.root / "build/fuzz-runs").mkdir(exist_ok=True)
        self.folder = Path(tempfile.mkdtemp(prefix=f"{self.harness}-", dir=self.root / "build/fuzz-runs"))
        self.kept = self.corpus or self.folder / "corpus"
        for folder in (self.kept, self.folder / "in", self.folder / "findings"):
            folder.mkdir(exist_ok=True)
        self.copy_seeds()
        command, environment = self.afl_command() if self.engine == "afl" else self.libfuzzer_command()
        self.log = self.folder / "log"
        self.began = time.monotonic()
        self.elapsed = self.cpu_seconds = 0.0
        with self.log.open("w") as log:
            self.process = subprocess.Popen(command, cwd=self.folder, env={**os.environ, **environment},
                                            stdin=subprocess.DEVNULL, stdout=log, stderr=log)

    def libfuzzer_command(self) -> tuple[list[str], dict[str, str]]:
        options = {"max_len": MAX_LENGTH, "timeout": SECONDS_PER_INPUT, "dict": self.root / "fuzz/pe.dict", "print_final_stats": 1,
                   "artifact_prefix": f"{self.folder}/findings/", "seed": self.seed or 0, "reload": int(self.seed is None),
                   # Else a few slow inputs take most of the time. This goes by the clock, so a repeatable run does without it.
                   "entropic_scale_per_exec_time": int(self.seed is None),
                   "seed_inputs": "@seed-list", **({"runs": self.runs} if self.runs else {"max_total_time": self.seconds})}
        return ([*runnable(self.program()), *(f"-{key}={value}" for key, value in options.items()), str(self.kept)],
                {} if self.mutator else {"PEGATE_NO_MUTATOR": "1"})

    def afl_command(self) -> tuple[list[str], dict[str, str]]:
        switches = ["NO_UI", "SKIP_CPUFREQ", "NO_AFFINITY", "I_DONT_CARE_ABOUT_MISSING_CRASHES", "BENCH_UNTIL_CRASH", "FAST_CAL"]
        environment = {f"AFL_{name}": "1" for name in switches}
        if self.mutator:
            environment["AFL_CUSTOM_MUTATOR_LIBRARY"] = str(self.root / "build/dev/fuzz/libafl_mutator.so")
        return (["afl-fuzz", "-i", f"{self.folder}/in", "-o", f"{self.folder}/afl", "-x", f"{self.root}/fuzz/pe.dict",
                 "-G", str(MAX_LENGTH), "-t", str(SECONDS_PER_INPUT * 1000), "-c", str(self.program("afl-cmplog")),
                 *(["-E", str(self.runs)] if self.runs else ["-V", str(self.seconds)]),
                 *(["-s", str(self.seed)] if self.seed else []), "--", str(self.program())], environment)

    def running(self) -> bool:
        if self.process.returncode is None:
            self.elapsed = time.monotonic() - self.began
            ended, status, usage = os.wait4(self.process.pid, os.WNOHANG)
            if ended:
                self.process.returncode = os.waitstatus_to_exitcode(status)
                self.cpu_seconds = usage.ru_utime + usage.ru_stime + (end_orphans() if self.engine == "afl" else 0)
        return self.process.returncode is None

    def wait(self) -> None:
        while self.running():
            time.sleep(0.1)

    def statistics(self) -> tuple[int, int]:
        """Executions and edges so far."""
        if self.engine == "afl":
            path = self.folder / "afl/default/fuzzer_stats"
            text = path.read_text() if path.exists() else ""
            return last_number(r"execs_done +: (\d+)", text), last_number(r"edges_found +: (\d+)", text)
        text = self.log.read_text(errors="replace")
        return last_number(r"(?m)^(?:#|stat::number_of_executed_units: )(\d+)", text), last_number(r" cov: (\d+)", text)

    def engine_failed(self) -> bool:
        interrupted = 72  # libFuzzer's exit status
        return (self.process.returncode not in (0, interrupted) or self.statistics()[0] == 0
                or "starting from an empty corpus" in self.log.read_text(errors="replace"))

    def findings(self) -> list[Path]:
        # AFL++ skips a seed that crashes, with only a warning.
        crashed = re.findall(r"Test case '[^']*orig:(\d+)' results in a (?:crash|timeout)", self.log.read_text(errors="replace"))
        return sorted([*(path for path in self.folder.glob("findings/*") if not path.name.startswith("slow-unit")),
                       *self.folder.glob("afl/default/crashes/id*"), *self.folder.glob("afl/default/hangs/id*"),
                       *(self.folder / "in" / name for name in crashed)])

    def keep_afl_queue(self) -> None:
        for path in self.folder.glob("afl/default/queue/id*"):
            data = path.read_bytes()
            (self.kept / hashlib.sha1(data).hexdigest()).write_bytes(data)


def merge(harness: str, sources: list[Path], destination: Path) -> None:
    """Adds to `destination` the fewest inputs of the folders `sources` that add their coverage."""
    subprocess.run([Run(harness).program(), "-merge=1", f"-max_len={MAX_LENGTH}", destination, *sources],
                   capture_output=True, check=True, cwd=ROOT / "build")
