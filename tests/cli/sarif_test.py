"""check --sarif against SARIF 2.1.0.

Debian ships no copy of the schema. python3-sarif-python-om is generated from it, and knows each
object's properties and which are required. The constraints on values are asserted here.
"""
import json
import re

import pytest
from command import ROOT, SAMPLE, text

CLASSES = {"runs": "Run", "tool": "Tool", "driver": "ToolComponent", "rules": "ReportingDescriptor", "results": "Result",
           "shortDescription": "MultiformatMessageString", "fullDescription": "MultiformatMessageString",
           "help": "MultiformatMessageString", "message": "Message", "locations": "Location", "region": "Region",
           "physicalLocation": "PhysicalLocation", "artifactLocation": "ArtifactLocation", "invocations": "Invocation"}
ARRAYS = {"runs", "rules", "results", "locations", "invocations"}
NOT_STRINGS = {"byteOffset": int, "startLine": int, "partialFingerprints": dict, "executionSuccessful": bool}


def build(class_name, value):
    """Raises on a property that is unknown, missing or of the wrong type."""
    model = getattr(pytest.importorskip("sarif_om"), class_name)
    names = {field.metadata["schema_property_name"]: field.name for field in model.__attrs_attrs__}
    for key, child in value.items():
        assert type(child) is (list if key in ARRAYS else dict if key in CLASSES else NOT_STRINGS.get(key, str)), key
        for item in child if key in ARRAYS else [child] if key in CLASSES else []:
            build(CLASSES[key], item)
    return model(**{names[key]: child for key, child in value.items()})


@pytest.fixture(name="log", scope="module")
def log_of_many_files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sarif")
    (folder / "c:a b#%\udcff.efi").write_bytes(SAMPLE[:0x100])
    return json.loads(text("check", "--sarif", "--profile=spec", "-r", ROOT / "corpus/seeds", ".", "gone", cwd=folder, status=2))


def test_the_log_fits_the_object_model(log):
    build("SarifLog", log)
    with pytest.raises(TypeError):
        build("SarifLog", {"version": "2.1.0", "runs": [{"results": []}]})
    with pytest.raises(KeyError):
        build("SarifLog", {**log, "stray": ""})


def test_its_values_are_those_that_the_specification_allows(log):
    (run,) = log["runs"]
    rules = [rule["id"] for rule in run["tool"]["driver"]["rules"]]
    assert log["version"] == "2.1.0" and len(rules) == len(set(rules)) and len(run["results"]) > 50
    for result in run["results"]:
        place = result["locations"][0]["physicalLocation"]
        assert result["ruleId"] in rules and result["level"] in ("error", "warning") and result["message"]["text"]
        assert re.fullmatch(r"(file://)?([A-Za-z0-9._~/-]|%[0-9A-F]{2})+", place["artifactLocation"]["uri"])
        assert place["region"]["byteOffset"] >= 0


def test_it_has_what_code_scanning_asks_for(log):
    results = log["runs"][0]["results"]
    assert log["$schema"].endswith("sarif-schema-2.1.0.json")
    assert len({result["partialFingerprints"]["primaryLocationLineHash"] for result in results}) == len(results)
    assert all(result["locations"][0]["physicalLocation"]["region"]["startLine"] == 1 for result in results)
