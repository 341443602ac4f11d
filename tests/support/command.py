"""Runs the built command for the tests, and patches the builder's image (see builder.h)."""
import json
import os
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "scripts"))  # for the makers of signatures, which the differential test shares
BUILD = Path(os.environ.get("PEGATE_BUILD", ROOT / "build/dev"))
PEGATE = str(BUILD / "pegate")
SAMPLE = subprocess.check_output([BUILD / "tests/make_sample"])

OPTIONAL, DIRECTORIES, SECTIONS = 0x58, 0xC8, 0x148
SIZE_OF_IMAGE = OPTIONAL + 56


def patched(*changes, base=SAMPLE):
    """Each change is (offset, bytes) or (offset, u32, u32, ...)."""
    image = bytearray(base)
    for offset, *values in changes:
        data = values[0] if isinstance(values[0], bytes) else struct.pack(f"<{len(values)}I", *values)
        image[offset:offset + len(data)] = data
    return bytes(image)


def run(*arguments, status=0, data=b"", **options):
    """Runs pegate with `data` on standard input, and asserts its exit status."""
    options.setdefault("stdout", subprocess.PIPE)
    result = subprocess.run([PEGATE, *arguments], input=data, stderr=subprocess.PIPE, timeout=120, **options)
    assert result.returncode in (status if isinstance(status, tuple) else (status,)), result.stderr
    assert b"Sanitizer" not in result.stderr and b"runtime error" not in result.stderr
    return result


def text(*arguments, **options):
    return run(*arguments, **options).stdout.decode()


def records(command, *arguments, **options):
    return [json.loads(line) for line in run(command, "--json", *arguments, **options).stdout.decode().splitlines()]


def record(*arguments, **options):
    (only,) = records(*arguments, **options)
    return only


def samples():
    """The folder of other projects' sample files."""
    if "PEGATE_SAMPLES" not in os.environ:
        pytest.skip("PEGATE_SAMPLES is not set")
    return Path(os.environ["PEGATE_SAMPLES"])


def debian_files():
    if "PEGATE_DEBIAN_FILES" not in os.environ:
        pytest.skip("PEGATE_DEBIAN_FILES is not set")
    return Path(os.environ["PEGATE_DEBIAN_FILES"]).read_text().splitlines()


def tools(*names):
    for name in names:
        if not shutil.which(name):
            pytest.skip(f"{name} is not installed")
