"""pegate check and pegate explain."""
import json
from pathlib import Path

from command import SAMPLE, SECTIONS, SIZE_OF_IMAGE, debian_files, patched, record, records, run, samples, text

UNALIGNED = patched((SIZE_OF_IMAGE, 0x3800))


def test_a_finding_reads_like_a_compilers():
    assert text("check", "--profile", "spec", "-", data=UNALIGNED, status=1) == (
        "-:0x90: error: SizeOfImage is 0x3800, want a multiple of 0x1000 [image-size-alignment]\n"
        "-: rejected by profile spec, 1 error\n")
    assert "section 1 (.data): VirtualAddress is 0x1000" in text("check", "-", data=patched((SECTIONS + 52, 0x1000)), status=1)


def test_a_warning_does_not_reject():
    answer = record("check", "--profile=windows", "-", data=UNALIGNED)
    assert (answer["profile"], answer["accepted"]) == ("windows", True)
    assert [(f["rule"], f["severity"], f["offset"]) for f in answer["findings"]] == [("image-size-alignment", "warning", 0x90)]


def test_strict_rejects_for_a_warning():
    assert text("check", "--strict", "--profile=windows", "-", data=UNALIGNED, status=1).endswith("windows (strict), 1 warning\n")
    assert not record("check", "--strict", "--profile=windows", "-", data=UNALIGNED, status=1)["accepted"]
    assert record("check", "--strict", "-", data=SAMPLE)["accepted"]


def test_an_ignored_rule_is_counted_and_does_not_reject():
    for options in (["--ignore=checksum,image-size-alignment"], ["--ignore=image-size-alignment", "--ignore=checksum", "--strict"]):
        answer = record("check", "--profile=spec", *options, "-", data=UNALIGNED)
        assert (answer["accepted"], answer["findings"], answer["ignored"]) == (True, [], 1)
    assert "rejected" in text("check", "--profile=spec", "--ignore=checksum", "-", data=UNALIGNED, status=1)


def test_only_the_rules_that_make_mapping_safe_cannot_be_ignored():
    rules = {rule["rule"]: set(rule["severity"].values()) == {"error"} for rule in records("explain")}
    assert rules.pop("machine-mismatch") and b"leave out --machine" in run("check", "--ignore=machine-mismatch", "-", status=2).stderr
    run("check", "--ignore", ",".join(rule for rule, safety in rules.items() if not safety), "-", data=SAMPLE)
    for rule in filter(rules.get, rules):
        result = run("check", "--ignore", f"checksum,{rule}", "-", status=2)
        assert f"'{rule}' makes mapping safe".encode() in result.stderr and not result.stdout
    for value in ("", "checksum,", "check", "x" * 500):
        assert b"is not a rule" in run("check", "--ignore", value, "-", status=2).stderr


def test_sarif_holds_findings_and_unreadable_files(tmp_path):
    (tmp_path / "a b.efi").write_bytes(UNALIGNED)
    (log,) = json.loads(text("check", "--sarif", "--profile=spec", "a b.efi", "/gone", cwd=tmp_path, status=2))["runs"]
    places = [result["locations"][0]["physicalLocation"] for result in log["results"]]
    assert [(p["artifactLocation"]["uri"], p["region"]["byteOffset"]) for p in places] == [("a%20b.efi", 0x90), ("file:///gone", 0)]
    assert {result["ruleId"] for result in log["results"]} <= {rule["id"] for rule in log["tool"]["driver"]["rules"]}
    assert log["invocations"] == [{"executionSuccessful": False}]
    assert json.loads(text("check", "--sarif", "-", data=SAMPLE))["runs"][0]["results"] == []


def test_explain_gives_one_rule_or_all():
    assert set(record("explain", "section-overlap")["severity"].values()) == {"error"}
    assert all(label in text("explain", "nx-compat") for label in ("Meaning", "Reason", "Fix", "uefi-nx: error"))
    assert all(rule["rule"] + "\n" in text("explain") for rule in records("explain")[::10])


def test_the_default_profile_accepts_the_sample_images():
    rows = [line.split("|") for line in (samples() / "README.md").read_text().splitlines() if line.startswith("| `")]
    images = [next(samples().glob("*/" + row[1].strip(" `"))) for row in rows if row[3].strip() in ("pe32", "pe32+")]
    assert len(images) > 60 and all(answer["accepted"] for answer in records("check", *images))


def test_the_default_profile_accepts_debians_files():
    paths = [path for path in debian_files() if Path(path).name != "win32-loader.exe"]
    assert [answer["accepted"] for answer in records("check", *paths)] == [True] * len(paths)


def test_spec_rejects_boot_loaders_with_an_unaligned_image_size():
    paths = [path for path in debian_files() if Path(path).name in ("systemd-bootx64.efi", "syslinux.efi")]
    assert len(paths) >= 2
    for answer in records("check", "--profile=spec", *paths, status=1):
        (finding,) = (f for f in answer["findings"] if f["rule"] == "image-size-alignment")
        e_lfanew = int.from_bytes(Path(answer["path"]).read_bytes()[60:64], "little")
        assert finding["offset"] == e_lfanew + 24 + 56 and "SizeOfImage" in finding["message"]
