"""The loaders' profiles and `pegate loaders`."""
from pathlib import Path

import pytest
from command import DIRECTORIES, OPTIONAL, SAMPLE, SECTIONS, debian_files, patched, record, records, run, text
from firmware_volume import modules

RENAMED = patched((SECTIONS + 80, b".fixups"), (DIRECTORIES + 40, 0x3000, 12), (0x800, 0x2000, 12, 0xa000))
CONSOLE = patched((OPTIONAL + 68, b"\3"))
OVERLAPPING = patched((SECTIONS + 52, 0x1000))
FIRMWARE = {"x64": "OVMF/OVMF_CODE_4M.secboot.fd", "ia32": "OVMF/OVMF32_CODE_4M.secboot.fd", "aa64": "qemu-efi-aarch64/QEMU_EFI.fd",
            "arm": "AAVMF/AAVMF32_CODE.fd"}


@pytest.mark.parametrize("file, options, verdicts", [
    (SAMPLE, ["--machine=x64"], ["loads"] * 3), (SAMPLE, ["--machine=aa64"], ["cannot-run"] * 3), (OVERLAPPING, [], ["unsafe"] * 3),
    (RENAMED, [], ["loads", "loads-wrongly", "loads"]), (CONSOLE, [], ["refuses", "loads", "loads"])], ids=range(5))
def test_the_three_verdicts_agree_with_check(file, options, verdicts):
    status = int(verdicts != ["loads"] * 3)
    answers = record("loaders", *options, "-", data=file, status=status)["loaders"]
    assert [(answer["profile"], answer["verdict"]) for answer in answers] == list(zip(["edk2", "shim", "u-boot"], verdicts))
    for answer in answers:
        alone = record("check", "--profile", answer["profile"], *options, "-", data=file, status=int(answer["verdict"] != "loads"))
        assert (alone["accepted"], alone["findings"]) == (answer["accepted"], answer["findings"])
    run("check", "--profile=uefi", "--strict", *options, "-", data=file, status=status)


def test_the_text_has_the_verdicts_and_then_each_cause():
    verdicts, cause = text("loaders", "-", data=RENAMED, status=1).split("\n\n")
    assert verdicts.splitlines()[1:] == ["  EDK2     loads it", "  shim     loads it wrongly", "  U-Boot   loads it"]
    assert cause.startswith("shim loads it wrongly [shim-reloc-missing, at 0xf0]\n  Found") and "\n  Fix " in cause
    assert "No loader can load it safely [section-overlap" in text("loaders", "-", data=OVERLAPPING, status=1)


def test_a_warning_of_uefi_names_the_loader_its_effect_and_the_fix():
    (finding,) = record("check", "--profile=uefi", "-", data=CONSOLE)["findings"]
    assert (finding["loaders"], finding["effect"], finding["severity"]) == (["edk2"], "refuses", "warning")
    assert finding["message"].endswith("; EDK2 refuses it")
    assert f"note: {finding['fix']}" in text("check", "--profile=uefi", "-", data=CONSOLE)
    assert "EDK2, shim and U-Boot cannot run it" in text("check", "--machine=ia32", "-", data=SAMPLE, status=1)
    assert b"not a machine" in run("check", "--machine=amd64", "-", status=2).stderr


def test_all_three_accept_debians_efi_programs():
    programs = [path for path in debian_files() if ".efi" in Path(path).name]
    assert len(records("loaders", *programs)) == len(programs) > 30


@pytest.mark.parametrize("machine", FIRMWARE)
def test_edk2_accepts_the_modules_of_debians_firmware(machine, tmp_path):
    image = Path("/usr/share") / FIRMWARE[machine]
    if not image.exists():
        pytest.skip(f"{image} is not installed")
    for number, module in enumerate(modules(image.read_bytes())):
        (tmp_path / str(number)).write_bytes(module)
    # Firmware for x64 starts in 32-bit code.
    assert len(records("check", "--profile=edk2", *([f"--machine={machine}"] * (machine != "x64")), *tmp_path.iterdir())) > 100
