"""Real output against docs/output.schema.json."""
import json

import pytest
from command import ROOT, debian_files, records, samples

COMMANDS = [["info"], ["check", "--profile=spec"], ["check", "--profile=uefi"], ["loaders"], ["dump"], ["checksum"], ["digest"], ["sbat"]]


def forbid_other_keys(schema):
    """Users must allow for new keys. The project itself may print none that the schema lacks."""
    for child in schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else []:
        forbid_other_keys(child)
    if isinstance(schema, dict) and schema.get("type") == "object":
        schema.setdefault("additionalProperties", False)
    return schema


def shortened(value):
    """Validation is slow, and a long list repeats itself."""
    if isinstance(value, dict):
        return {key: shortened(child) for key, child in value.items()}
    return [shortened(child) for child in value[:6] + value[6:][-2:]] if isinstance(value, list) else value


def validate(command, *arguments):
    jsonschema = pytest.importorskip("jsonschema")
    schema = forbid_other_keys(json.loads((ROOT / "docs/output.schema.json").read_text()))
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator({"$defs": schema["$defs"], "$ref": f"#/$defs/{command}"})
    answers = records(command, *arguments, status=(0, 1))
    assert answers
    for answer in answers:
        validator.validate(shortened(answer))


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
@pytest.mark.parametrize("files", [lambda: ROOT.glob("corpus/*/*.bin"), lambda: samples().glob("*/*"), lambda: debian_files()[::20]],
                         ids=["corpus", "samples", "debian"])
def test_output_matches_the_schema(command, files):
    validate(*command, *files())


def test_the_other_commands_match_it_too(tmp_path):
    validate("explain")
    validate("section", "--name=.text", "-o", tmp_path / "out", ROOT / "corpus/seeds/valid.bin")
    validate("map", "-o", tmp_path / "out", ROOT / "corpus/seeds/valid.bin")
    validate("resource", "--type=1", "-o", tmp_path / "out", ROOT / "corpus/seeds/valid.bin")
