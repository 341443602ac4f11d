"""The files that loaders are tried on, with what the profiles say of each."""
import json
import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from lib.firmware import Loader
from lib.project import ROOT, build, must, need

BUILD = ROOT / "build/dev"
# Like the rules of safety, these stand for a loader writing where it should not, which would spoil its later answers.
DAMAGING = {"u-boot-directories", "u-boot-headers", "edk2-te-last-section", "edk2-pdb-search"}


@dataclass(frozen=True)
class Trial:
    file: bytes
    errors: dict[str, str]  # the effect of each rule that it breaks
    strictly_accepted: bool  # by uefi

    def is_worth_trying(self) -> bool:
        """A TE image without relocations that edk2 accepts runs from flash, and is not for LoadImage."""
        runs_from_flash = self.file[:2] == b"VZ" and self.file[24:32] == bytes(8) and not self.errors
        return "unsafe" not in self.errors.values() and not DAMAGING & self.errors.keys() and not runs_from_flash


def verdicts(folder: str, count: int, *options: str) -> list[dict[str, object]]:
    result = subprocess.run([BUILD / "pegate", "check", "--json", *options, *map(str, range(count))], cwd=folder, capture_output=True)
    answers = [json.loads(line) for line in result.stdout.splitlines()]
    assert len(answers) == count, result.stderr
    return answers


def errors_of(verdict: dict[str, object]) -> dict[str, str]:
    findings = verdict.get("findings")
    if not isinstance(findings, list):
        return {"unreadable": "unsafe"}
    return {finding["rule"]: finding.get("effect", "refuses") for finding in findings if finding["severity"] == "error"}


def judged(loader: Loader, files: list[bytes]) -> list[Trial]:
    with tempfile.TemporaryDirectory() as folder:
        for number, file in enumerate(files):
            Path(folder, str(number)).write_bytes(file)
        own = verdicts(folder, len(files), "--profile", loader.profile, "--machine", loader.machine)
        strict = verdicts(folder, len(files), "--profile", "uefi", "--strict", "--machine", loader.machine)
    return [Trial(file, errors_of(verdict), other.get("accepted") is True) for file, verdict, other in zip(files, own, strict)]


def rule_cases() -> list[bytes]:
    need("gcc", "libc6-dev", "make", "cmake", "libcmocka-dev")
    build("dev", "pegate_command", "pegate_shared", "rules_test", "loaders_test")
    (BUILD / "disagreements").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["PEGATE_SEED_DIR"] = folder
        must("ctest", "--test-dir", BUILD, "-Q", "-R", "^(rules|loaders)_test$")
        return sorted({path.read_bytes() for path in Path(folder).iterdir()})
