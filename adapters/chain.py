"""Boots OVMF with Secure Boot on, shim, Debian's GRUB and Debian's Linux, which sets a variable. Also measures each loader's boot."""
import re
import secrets
import tempfile
from pathlib import Path

from common.loads import PRODUCTS
from common.machines import holds, instructions_of, stock_build
from lib.authenticode import Key, Signing, signed
from lib.debian_kernel import debian_kernel, debian_kernel_module
from lib.firmware import debian_file
from lib.project import ROOT, must, need
from lib.variable_store import secure_boot_keys, with_variables
from lib.whole_machine import console_of, console_text, write_disk

# GRUB asks shim about each kernel. Only the last is as Debian signed it.
BOOT_LINUX = """
if linux /cut; then echo "grub: cut: admitted"; else echo "grub: cut: denied"; fi
if linux /changed; then echo "grub: changed: admitted"; else echo "grub: changed: denied"; fi
linux /vmlinuz console=ttyS0 quiet panic=-1 -- {value}
initrd /initramfs
boot
halt
"""
LOAD_LINUX = 'if linux /vmlinuz; then echo "grub: loaded"; fi\nhalt\n'
CHAIN_SAYS = {"shim names the rule that a kernel breaks if it is cut short": "pegate: refused: raw-data-truncated at 0x",
              "GRUB is denied that kernel": "grub: cut: denied",
              "GRUB is denied a kernel with one bit changed": "grub: changed: denied",
              "Linux finds Secure Boot on": "init: Secure Boot is on: yes",
              "Linux sets a variable and reads it back": "init: the variable is set and read back: yes"}
MEASURED_BOOTS = 3


def cpio_member(name: str, data: bytes) -> bytes:
    """An executable file in the newc format."""
    fields = [0, 0o100755, 0, 0, 1, 0, len(data), 0, 0, 0, 0, len(name) + 1, 0]
    head = b"070701" + b"".join(b"%08x" % field for field in fields) + name.encode() + b"\0"
    return head + bytes(-len(head) % 4) + data + bytes(-len(data) % 4)


def initramfs(work: Path) -> bytes:
    need("gcc", "libc6-dev")
    must("gcc", "-static", "-s", "-Os", "-Wall", "-Wextra", "-Werror", ROOT / "tests/firmware/chain_init.c", "-o", work / "init")
    files = {"init": (work / "init").read_bytes(), "efivarfs.ko": debian_kernel_module("efivarfs").read_bytes(), "TRAILER!!!": b""}
    return b"".join(cpio_member(name, data) for name, data in files.items())


def write_grub(work: Path, name: str, script: str) -> None:
    write_disk(work, {f"EFI/BOOT/{name}": debian_file("grubx64.efi.signed").read_bytes(), "EFI/debian/grub.cfg": script.encode(),
                      "vmlinuz": debian_kernel().read_bytes()})


def prepare_ovmf(work: Path, firmware: Path, shim: Path, script: str) -> list[str]:
    """Takes OVMF and shim from those folders, and returns QEMU's options. db has only the key that signs this shim."""
    owner = Key("owner")
    (work / "variables").write_bytes(with_variables((firmware / "OVMF_VARS.fd").read_bytes(), secure_boot_keys(owner)))
    write_disk(work, {"EFI/BOOT/BOOTX64.EFI": signed((shim / "shimx64.efi").read_bytes(), Signing(owner))})
    write_grub(work, "grubx64.efi", script)
    return ["-M", "q35", "-m", "512", "-drive", f"if=pflash,format=raw,readonly=on,file={firmware / 'OVMF_CODE.fd'}",
            "-drive", "if=pflash,format=raw,file=variables"]


def boots_linux(work: Path, out: Path) -> bool:
    value, kernel = f"chain{secrets.token_hex(8)}", debian_kernel().read_bytes()
    options, middle = prepare_ovmf(work, out, out, BOOT_LINUX.format(value=value)), len(kernel) // 2
    write_disk(work, {"initramfs": initramfs(work), "cut": kernel[:1 << 16],
                      "changed": kernel[:middle] + bytes([kernel[middle] ^ 1]) + kernel[middle + 1:]})
    console, status = console_of(work, options)
    results = [*(holds(claim, True, words in console) for claim, words in CHAIN_SAYS.items()),
               holds("the variable is in the flash", True, value.encode() in (work / "variables").read_bytes()),
               holds("Linux powers the machine off", True, status == 0, "reboot: Power down" in console)]
    if not all(results):
        print(console)
    return all(results)


def boot_cost(name: str, build: Path, out: Path) -> int:
    """The instructions of one boot, with the loader `name` from the folder `build`. The other of OVMF and shim is stock."""
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        if name == "u-boot":
            write_grub(work, "BOOTX64.EFI", LOAD_LINUX)
            options = ["-m", "512", "-bios", str(build / "u-boot.rom")]
        else:
            firmware, shim = (build if name == part else stock_build(part, out) for part in ("edk2", "shim"))
            options = prepare_ovmf(work, firmware, shim, LOAD_LINUX)
        count = instructions_of(work, options)
        if count is None or "grub: loaded" not in console_text(work):
            raise SystemExit(f"{console_text(work)}\nWith {name} from {build}, GRUB did not load the kernel and power off.")
        return count


def bytes_in_use(product: Path) -> int:
    """A flash image has a fixed size, and long runs of erased bytes where it is free."""
    data = product.read_bytes()
    return len(data if product.suffix == ".efi" else re.sub(rb"\xff{256,}", b"", data))


def measure(name: str, out: Path) -> None:
    """A guest that polls a slow disk runs more instructions, so the least count is the truest."""
    stock_size, ported_size = (bytes_in_use(build / PRODUCTS[name]) for build in (stock_build(name, out), out))
    print(f"{name}: bytes in use: stock {stock_size:,}, ported {ported_size:,}: {ported_size - stock_size:+,}")
    stock, ported = ([boot_cost(name, build, out) / 1e6 for _ in range(MEASURED_BOOTS)] for build in (stock_build(name, out), out))
    print(f"{name}: millions of instructions until GRUB has loaded Linux: stock {min(stock):.0f} (at most {max(stock):.0f}), "
          f"ported {min(ported):.0f} (at most {max(ported):.0f}): {min(ported) / min(stock) - 1:+.1%}", flush=True)


def run(out: Path, short: bool) -> bool:
    print(f"The chain: ported OVMF, ported shim, Debian's GRUB and {debian_kernel().name}", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        has_booted = boots_linux(Path(scratch), out)
    if has_booted and not short:
        measure("edk2", out)
        measure("shim", out)
        if (out / "u-boot.rom").is_file():
            measure("u-boot", out)
        else:
            print("skipped: U-Boot's boot time, as it is not built")
    return has_booted
