"""What every command does with awkward files, paths and output."""
import json
import os
import pty
import resource
import subprocess

import pytest
from command import PEGATE, SAMPLE, SECTIONS, patched, record, records, run, text

DOS_PROGRAM = b"MZ" + bytes(22) + b"\x1c\0" + bytes(6) + b"\xb8\x00\x4c\xcd\x21" * 40


@pytest.mark.parametrize("command", ["info", "check", "dump"])
def test_each_bad_file_has_its_own_message_and_the_rest_still_run(tmp_path, command):
    files = {"empty": b"", "elf": b"\x7fELF" + bytes(60), "dos": DOS_PROGRAM, "cut": SAMPLE[:0x100],
             "words": b"hello\n", "good": SAMPLE}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    result = run(command, "missing", ".", *files, cwd=tmp_path, status=2)
    wanted = ["No such file", "is a directory", "is empty", "ELF file", "DOS-only", "cut off", "not a PE/COFF"]
    lines = result.stderr.decode().splitlines()
    assert len(lines) == len(wanted) and all(words in line for words, line in zip(wanted, lines))
    assert b"good" in result.stdout
    answers = records(command, *files, cwd=tmp_path, status=1)
    assert [(answer["path"], "errors" in answer) for answer in answers] == [(name, name != "good") for name in files]


def test_standard_input_and_pipes(tmp_path):
    assert record("check", "-", data=SAMPLE + bytes(300_000))["accepted"]
    assert record("check", "/dev/stdin", data=SAMPLE)["accepted"]
    assert b"not a PE/COFF" in run("check", "/dev/zero", status=1).stderr


def test_any_bytes_in_a_path_stay_text(tmp_path):
    name = "é\u202e".encode() + b'\xff\x1b[2J"\\\n'
    (tmp_path / os.fsdecode(name)).write_bytes(SAMPLE)
    assert record("check", name, cwd=tmp_path)["path"] == 'é\u202e\\xff\x1b[2J"\\\n'
    assert text("check", name, cwd=tmp_path).startswith('é\\u202e\\xff\\x1b[2J"\\\\x0a: accepted')


@pytest.mark.parametrize("name, shown", [
    (b"\x1b[31m", "\\x1b[31m"), (b"\xc2\x9b", "\\u009b"), (b"\xc0\x80", "\\xc0\\x80"),
    (b"\xed\xa0\x80", "\\xed\\xa0\\x80"), (b"\xf4\x90\x80\x80", "\\xf4\\x90\\x80\\x80"), ("😀€".encode(), "😀€")])
def test_text_from_a_file_stays_text(name, shown):
    image = patched((SECTIONS, name + b"\0"))
    assert shown in text("info", "-", data=image) and shown in text("dump", "-", data=image)


def test_a_full_disk_or_a_size_limit_is_an_error(tmp_path):
    with open("/dev/full", "wb") as full:
        assert b"No space left" in run("dump", "-", data=SAMPLE, stdout=full, status=2).stderr
        run("--version", stdout=full, status=2)
    with open(tmp_path / "out", "wb") as out:
        run("dump", "-", data=SAMPLE, stdout=out, status=2, env={**os.environ, "LLVM_PROFILE_FILE": "/dev/null"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))


def test_a_closed_pipe_ends_the_run_without_a_signal():
    reader, writer = os.pipe()
    os.close(reader)
    assert run("explain", stdout=writer, status=2).stderr == b""
    os.close(writer)


def test_a_file_that_shrinks_is_an_error(tmp_path):
    path = tmp_path / "shrinking"
    path.write_bytes(patched((0x46, b"\xff\xff")) + bytes(3 << 20))
    # The dump is far larger than a pipe holds, so the command waits in the section table.
    with subprocess.Popen([PEGATE, "dump", "--json", path], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as dump:
        start = dump.stdout.read(1)
        os.truncate(path, 100)
        answer = json.loads(start + dump.stdout.read())
    assert dump.returncode == 2 and "shrank" in answer["errors"][0]["message"]


@pytest.mark.parametrize("no_color, coloured", [("", True), ("1", False)])
def test_colour_needs_a_terminal_and_no_no_color(no_color, coloured):
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": no_color}
    screen, terminal = pty.openpty()
    run("check", "-", data=SAMPLE, stdout=terminal, env=environment)
    assert (b"\x1b[" in os.read(screen, 4096)) == coloured
    assert "\x1b" not in text("check", "-", data=SAMPLE, env=environment)


@pytest.mark.parametrize("arguments, words", [
    ([], "Usage"), (["frob"], "not a command"), (["check"], "no file"), (["check", "--frob", "x"], "--frob: unknown"),
    (["check", "-z", "x"], "-z: unknown"), (["info", "--sarif", "x"], "unknown"), (["check", "--profile"], "needs a value"),
    (["check", "--profile", "x", "x"], "not a profile"), (["check", "--json", "--sarif", "x"], "either"),
    (["dump", "--only", "format,", "x"], "dump keys"), (["explain", "x"], "not a rule"), (["explain", "a", "b"], "too many")])
def test_a_usage_error_names_its_cause(arguments, words):
    result = run(*arguments, status=2)
    assert words in result.stderr.decode() and result.stdout == b""


def test_every_command_has_help():
    commands = [line.split()[0] for line in text("--help").split("Commands:\n")[1].split("\n\n")[0].splitlines()]
    assert {"info", "check", "explain", "dump"} <= set(commands)
    for command in commands:
        assert text(command, "--help").startswith(f"Usage: pegate {command} ")
    assert text("--version").startswith("pegate 0.")
