"""--recursive."""
import json
import os
import pty
import subprocess

import pytest
from command import PEGATE, SAMPLE, SECTIONS, patched, records, run

OBJECT = b"\x64\x86" + bytes(18)
DOS_PROGRAM = b"MZ" + bytes(22) + b"\x1e\0" + b"\xcd" * 100


def archive(*members):
    return b"!<arch>\n" + b"".join(b"%-48s%-10d`\n" % (b"m.o/", len(data)) + data for data in members)


def fill(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


def found(folder, *arguments, command="check", **options):
    return [answer["path"] for answer in records(command, "-r", *arguments, cwd=folder, **options)]


@pytest.mark.parametrize("command", ["info", "check", "dump", "checksum", "sbat"])
def test_files_come_in_sorted_order(tmp_path, command):
    names = ["t/.hidden", "t/B", "t/a/deep/er", "t/a/z", "t/b.efi", "t/c/a"]
    fill(tmp_path, dict.fromkeys(names[1::2] + names[::2], SAMPLE))
    assert found(tmp_path, "t/", command=command, status=(0, 1)) == names


def test_other_kinds_of_file_are_skipped_and_counted(tmp_path):
    fill(tmp_path, {"good": SAMPLE, "empty": b"", "text": b"hello\n" * 50, "elf": b"\x7fELF" + bytes(99), "dos": DOS_PROGRAM,
                    "ne": patched((0x40, b"NE")), "elf.a": archive(b"\x7fELF" + bytes(60)), "empty.a": archive(), "disk": b""})
    os.truncate(tmp_path / "disk", 5 << 30)
    os.mkfifo(tmp_path / "fifo")
    (tmp_path / "device").symlink_to("/dev/zero")
    result = run("check", "--recursive", ".", cwd=tmp_path)
    assert result.stdout == b"./good: accepted by profile uefi\n"
    assert result.stderr == b"pegate: 1 file, 0 failed, 10 skipped\n"


@pytest.mark.parametrize("data", [SAMPLE[:2], SAMPLE[:0x42], SAMPLE[:0x100], SAMPLE[:SECTIONS + 8], SAMPLE[:-600],
                                  archive(OBJECT)[:-4], archive(b"text", OBJECT)], ids=len)
def test_damaged_files_are_not_skipped(tmp_path, data):
    fill(tmp_path, {"bad": data, "good": SAMPLE})
    assert run("check", "-r", tmp_path, status=1).stderr.endswith(b"pegate: 2 files, 1 failed, 0 skipped\n")


def test_links_to_files_are_read_and_links_to_directories_are_not(tmp_path):
    fill(tmp_path, {"t/a": SAMPLE})
    for name, target in {"t/b": "a", "t/loop": "..", "t/self": "self", "t/dangling": "gone", "named": "t"}.items():
        (tmp_path / name).symlink_to(target)
    assert found(tmp_path, "named") == ["named/a", "named/b"]


def test_what_is_named_is_never_skipped(tmp_path):
    fill(tmp_path, {"text": b"hello"})
    assert found(tmp_path, "text", "-", data=SAMPLE, status=1) == ["text", "-"]
    assert found(tmp_path, "gone", status=2) == ["gone"]


def test_what_cannot_be_searched_is_an_error(tmp_path):
    deepen = "for i in $(seq 22); do mkdir $0 && cd $0; done"
    subprocess.run(["bash", "-c", deepen, "d" * 200], cwd=tmp_path, check=True)
    fill(tmp_path, {"z": SAMPLE})
    too_long, after = records("check", "-r", tmp_path, status=2)
    assert too_long["errors"][0]["status"] == "io-error" and after["accepted"]


def test_only_commands_for_several_files_take_it(tmp_path):
    assert b"--recursive" in run("check", tmp_path, status=2).stderr
    assert b"unknown option" in run("map", "-r", "-o", "-", tmp_path, status=2).stderr


def test_progress_goes_to_a_terminal_and_is_erased(tmp_path):
    fill(tmp_path, {"a": SAMPLE, "b": SAMPLE[:0x100]})
    screen, terminal = pty.openpty()
    result = subprocess.run([PEGATE, "check", "-r", "--json", "."], cwd=tmp_path, stdout=subprocess.PIPE, stderr=terminal,
                            env={**os.environ, "NO_COLOR": "1"}, timeout=60)
    shown = b""
    while not shown.endswith(b"skipped\r\n"):
        shown += os.read(screen, 4096)
    assert [json.loads(line)["path"] for line in result.stdout.splitlines()] == ["./a", "./b"]
    assert b" ...\r" in shown
    error, total = (line.split(b"\r")[-1] for line in shown.split(b"\r\n")[:-1])
    assert error.startswith(b"./b:") and total == b"pegate: 2 files, 1 failed, 0 skipped"
