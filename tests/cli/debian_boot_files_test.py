"""Debian's own boot files get no error from a loader's profile, and only warnings that are true of them."""
import os
import subprocess
from pathlib import Path

import pytest
from command import debian_files, record, records, run, tools
from firmware_volume import modules

PROFILES = ["uefi", "edk2", "shim", "u-boot"]
SHELL_PROMPT = "Shell>".encode("utf-16-le")
# Each file that gets a warning, by the start of its name. `objdump -h` shows each of these faults.
WARNINGS = {
    "shim-section-page": ("efibootguardx64", "fwupdx64", "ipxe", "kernel-image", "linuxx64", "shell", "snponly", "syslinux",
                          "systemd-bootx64", "xen"),
    "shim-sbat-ignored": ("memtest86+",),
    "edk2-code-writable": ("xen",),
}


@pytest.fixture(scope="module")
def programs():
    paths = [Path(path) for path in debian_files() if ".efi" in Path(path).name]
    more = Path(os.environ["PEGATE_DEBIAN_FILES"]).with_name("more-boot-files.txt")
    if not more.exists():
        pytest.skip(f"{more} is missing: run scripts/debian-corpus again")
    return paths + [Path(path) for path in more.read_text().splitlines()]


def named(programs, start):
    return next(path for path in programs if path.name.startswith(start))


def assert_all_load(paths):
    for profile in PROFILES:
        for answer in records("check", "--profile", profile, *paths):
            name = Path(answer["path"]).name
            expected = {rule for rule, names in WARNINGS.items()
                        if name.startswith(names) and (profile == "uefi" or rule.startswith(profile))}
            assert {finding["rule"] for finding in answer["findings"]} == expected, (name, profile)
    assert [{loader["verdict"] for loader in answer["loaders"]} for answer in records("loaders", *paths)] == [{"loads"}] * len(paths)


def kernel_image(folder, stub, kernel):
    """As systemd's manual assembles one."""
    tools("objcopy")
    (folder / "osrel").write_text("ID=debian\n")
    (folder / "linux").write_bytes(kernel)
    subprocess.run(["objcopy", "--add-section", ".osrel=osrel", "--change-section-vma", ".osrel=0x20000", "--add-section", ".linux=linux",
                    "--change-section-vma", ".linux=0x2000000", stub, "kernel-image.efi"], cwd=folder, check=True)
    return folder / "kernel-image.efi"


def test_every_program_and_the_kernel_load(programs):
    assert all(named(programs, start) for start in ("shim", "grubx64", "grubia32", "refind", "KeyTool", "xen", "vmlinuz"))
    assert_all_load(programs)


def test_the_kernel_allows_memory_protection(programs):
    run("check", "--profile=uefi-nx", "--strict", named(programs, "vmlinuz"))


def test_a_kernel_image_loads_and_gives_its_kernel_back(programs, tmp_path):
    kernel = named(programs, "vmlinuz").read_bytes()
    image = kernel_image(tmp_path, named(programs, "linuxx64"), kernel)
    assert_all_load([image])
    assert run("section", "--name=.linux", "-o-", image).stdout == kernel


def test_a_kernel_image_with_half_a_kernel_is_noticed(programs, tmp_path):
    kernel = named(programs, "vmlinuz").read_bytes()
    image = kernel_image(tmp_path, named(programs, "linuxx64"), kernel[:len(kernel) // 2])
    assert [finding["rule"] for finding in record("check", "--profile=edk2", image)["findings"]] == ["kernel-truncated"]


def test_the_shell_in_ovmf_loads(tmp_path):
    """Debian 12 ships the shell only inside its firmware."""
    firmware = Path("/usr/share/OVMF/OVMF_CODE_4M.fd")
    if not firmware.exists():
        pytest.skip(f"{firmware} is not installed")
    (tmp_path / "shell.efi").write_bytes(next(module for module in modules(firmware.read_bytes()) if SHELL_PROMPT in module))
    assert_all_load([tmp_path / "shell.efi"])
