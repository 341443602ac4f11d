"""Whole machines with Debian's own GRUB, kernel, systemd-boot and stub."""
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from lib.debian_kernel import debian_kernel
from lib.efi_programs import marker, with_fields
from lib.firmware import debian_file
from lib.machine_cases import OWNER, REMOVABLE, STRANGER, Case, Shim, behind, by, hash_of, mirrored, of_shim, program
from lib.project import must
from lib.variable_store import secure_boot_keys

# What stands for "the kernel ran" where GRUB only says that it has loaded one.
GRUB_HAS_LOADED, KERNEL_LOADED = "grub: loaded", 0
GRUB_SCRIPT = f'if linux /vmlinuz; then echo "{GRUB_HAS_LOADED}"; fi\nhalt\n'.encode()


def debian_shim() -> Shim:
    return Shim(*(debian_file(name).read_bytes() for name in ("shimx64.efi", "fbx64.efi", "mmx64.efi")))


def kernel_image(kernel: bytes, release: bytes = b"ID=trial\nPRETTY_NAME=Trial\nVERSION_ID=1\n") -> bytes:
    """The stub, with its sections at the addresses that systemd's manual gives. An empty one is left out."""
    with tempfile.TemporaryDirectory() as scratch:
        work, options = Path(scratch), []
        for name, data, address in [("osrel", release, 0x20000), ("linux", kernel, 0x30000)]:
            (work / name).write_bytes(data)
            options += ["--add-section", f".{name}={name}", "--change-section-vma", f".{name}={address}"] * bool(data)
        must("objcopy", *options, debian_file("linuxx64.efi.stub"), "image.efi", cwd=work)
        return (work / "image.efi").read_bytes()


def grub_cases(shim: Shim) -> Iterator[Case]:
    grub, kernel = debian_file("grubx64.efi.signed").read_bytes(), debian_kernel().read_bytes()
    middle = len(kernel) // 2

    def with_kernel(case: Case, file: bytes) -> Case:
        return replace(case, files={**case.files, "vmlinuz": file, "EFI/debian/grub.cfg": GRUB_SCRIPT}, kernels=["vmlinuz"])

    yield with_kernel(behind(shim, "debian", KERNEL_LOADED, "admitted", second=grub), kernel)
    yield with_kernel(behind(shim, "debian-kernel-changed", None, "bad-signature", second=grub),
                      kernel[:middle] + bytes([kernel[middle] ^ 1]) + kernel[middle + 1:])
    yield with_kernel(Case("grub-without-shim", {REMOVABLE: by(OWNER, unsigned(grub))}, secure_boot_keys(OWNER), None, "grub-needs-shim"),
                      by(OWNER, unsigned(kernel)))


def unsigned(file: bytes) -> bytes:
    with tempfile.NamedTemporaryFile() as copy:
        Path(copy.name).write_bytes(file)
        must("sbattach", "--remove", copy.name)
        return Path(copy.name).read_bytes()


def kernel_image_cases(shim: Shim) -> Iterator[Case]:
    kernel = with_fields(marker(5), image_version=1)  # by which the stub knows that LoadImage can start it
    whole, cut = by(OWNER, kernel_image(kernel)), by(OWNER, kernel_image(kernel[:-0x100]))
    menu, keys = by(OWNER, debian_file("systemd-bootx64.efi").read_bytes()), secure_boot_keys(OWNER)

    def with_images(case: Case, **images: bytes) -> Case:
        return replace(case, files={**case.files, **{f"EFI/Linux/{name}.efi": data for name, data in images.items()}})

    yield Case("kernel-image", {REMOVABLE: whole}, keys, 5, "admitted")
    yield Case("kernel-image-cut", {REMOVABLE: cut}, keys, None, "inner-kernel")
    yield Case("kernel-image-for-arm", {REMOVABLE: by(OWNER, kernel_image(with_fields(kernel, machine=0xaa64)))}, keys, None,
               "inner-kernel")
    yield with_images(Case("systemd-boot", {REMOVABLE: menu}, keys, 5, "admitted"), a=whole)
    yield with_images(Case("systemd-boot-untrusted", {REMOVABLE: menu}, keys, None, "not-trusted"), a=by(STRANGER, kernel_image(kernel)))
    yield with_images(Case("systemd-boot-one-bad", {REMOVABLE: menu}, keys, 5, "admitted", "Several kernels"), a=cut, b=whole)
    yield with_images(Case("systemd-boot-other-file", {REMOVABLE: menu}, keys, 5, "admitted"), a=whole, b=program(6, None))
    yield with_images(Case("systemd-boot-without-osrel", {REMOVABLE: menu}, keys, None, "no-kernel"),
                      a=by(OWNER, kernel_image(kernel, b"")))
    yield with_images(Case("systemd-boot-without-kernel", {REMOVABLE: menu}, keys, None, "inner-kernel"), a=by(OWNER, kernel_image(b"")))
    yield with_images(Case("stub-alone", {REMOVABLE: by(OWNER, kernel_image(b""))}, keys, None, "inner-kernel"), a=whole)
    yield Case("kernel-image-version-0", {REMOVABLE: by(OWNER, kernel_image(marker(5)))}, keys, None, "inner-kernel")
    for name, file, runs, code in [("entry", program(7), 7, "admitted"), ("entry-untrusted", program(7, STRANGER), None, "not-trusted"),
                                   ("entry-without-file", b"", None, "no-kernel")]:
        files = {REMOVABLE: menu, "loader/entries/a.conf": b"title A\r\n linux  /a/Kernel\r\n", "a/kernel" if file else "a/other": file}
        yield Case(f"systemd-boot-{name}", files, keys, runs, code)
    yield behind(shim, "kernel-image-behind-shim", 5, "admitted", second=whole)
    yield behind(shim, "inner-kernel-forbidden", None, "inner-kernel", of_shim("MokListX", hash_of(kernel)), second=whole)
    yield with_images(behind(shim, "systemd-boot-behind-shim", 5, "admitted", second=menu), a=whole)
    yield with_images(behind(shim, "systemd-boot-by-mok", 5, "admitted", of_shim("MokList", mirrored(STRANGER)), second=menu),
                      a=by(STRANGER, kernel_image(kernel)))


def debian_cases(shim: Shim) -> list[Case]:
    return [*grub_cases(shim), *kernel_image_cases(shim)]
