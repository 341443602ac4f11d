"""Holds the command to each value in the samples' expected.tsv, which other projects' test suites assert."""
import csv
import functools
import hashlib
import re
import struct
import uuid

from command import record, run, samples, text

OUT_OF_SCOPE = {
    r"clr\.rows.*|clr\.vtable_fixup_tokens": ".NET table contents and tokens",
    r"readytorun\..*": "the ReadyToRun header",
    r"authenticode\.md5": "MD5 is not offered",
}


class Sample:
    def __init__(self, name):
        self.path = samples() / name
        self.data = self.path.read_bytes()
        self.dump = record("dump", self.path)

    def __getitem__(self, key):
        return self.dump[key]

    @functools.cached_property
    def image(self):
        return run("map", "-o-", self.path).stdout

    def rva(self, address):
        return int(address, 16) - int(self["optional_header"]["image_base"], 16)

    def va(self, rva):
        return rva + int(self["optional_header"]["image_base"], 16)

    def stream(self, name):
        start = self["clr"]["metadata"]["rva"] + where(self["clr"]["streams"], "name", name)["offset"]
        return self.image[start:]

    def blocks(self):
        """The relocations by page, with the padding entry that keeps each block 4-aligned."""
        pages = {}
        for entry in self["base_relocations"]:
            pages.setdefault(entry["rva"] & ~0xFFF, []).append(entry)
        return {page: entries + [{"rva": page, "type": 0}] * (len(entries) % 2) for page, entries in pages.items()}

    def imported(self, kind, dll):
        return where(self[kind + "s"], "dll", dll)["symbols"]

    def debug(self, kind):
        return where(self["debug"], "type", kind)

    def te_adjusted(self, rva):
        return rva - self["optional_header"]["stripped_size"] + 40


def where(rows, key, value):
    return next(row for row in rows if row.get(key) == value)


def column(rows, key):
    return [row[key] for row in rows if key in row]


def snake(name):
    return re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name.replace("CallBacks", "Callbacks")).lower()


def import_hash(s):
    names = (f"{dll['dll'].rsplit('.', 1)[0]}.{symbol['name']}" for dll in s["imports"] for symbol in dll["symbols"])
    return hashlib.md5(",".join(names).lower().encode()).digest()


def after_section_table(s):
    start = s["dos_header"]["e_lfanew"] + 24 + s["file_header"]["size_of_optional_header"] + 40 * len(s["sections"])
    return s.data[start:].split(b"\0")[0].decode()


def offset_of_rva(s, rva):
    section = [section for section in s["sections"] if section["virtual_address"] <= int(rva, 16)][-1]
    return int(rva, 16) - section["virtual_address"] + section["pointer_to_raw_data"]


ENDS = {"first": 0, "last": -1}
HEADER_FIELDS = {"entry_point": "address_of_entry_point", "section_count": "number_of_sections",
                 "symbol_record_count": "number_of_symbols", "symbol_table_offset": "pointer_to_symbol_table"}


def header_field(s, name):
    return {**s["file_header"], **s.dump.get("optional_header", {})}[HEADER_FIELDS.get(name, name)]


FACTS = {
    r"(?:te\.)?(machine|section_count|entry_point|size_of_image|subsystem|stripped_size|image_base|symbol_\w+)": header_field,
    r"subsystem_major_minor": lambda s: [header_field(s, f"{part}_subsystem_version") for part in ("major", "minor")],
    r"section\.relocation_counts": lambda s: [len(section["relocations"]) for section in s["sections"]],
    r"section\[0\]\.relocation_types": lambda s: re.findall(r"(?m)^ +0x\w+ +\d+ +0x\w+ (\w+)$", text("dump", "--only=sections", s.path)),
    r"section\[(\.\w+)\]\.size": lambda s, name: where(s["sections"], "name", name)["size_of_raw_data"],
    r"symbol\.names": lambda s: column(s["symbols"], "name"),
    r"symbol\[(.*)\]\.section": lambda s, name: where(s["symbols"], "name", name)["section_number"],
    r"archive\.members": lambda s: column(s["members"], "name"),
    r"short_import\.(type|name_type)s": lambda s, key: re.findall(rf"(?m)^ +{key} +0x\w (\w+)$", text("dump", s.path).lower()),
    r"short_import\.symbols": lambda s: s["short_import"]["defines"],
    r"resource\.count": lambda s: len(where(s["sections"], "name", ".rsrc$01")["relocations"]),  # each leaf has one
    r"checksum": lambda s: record("checksum", s.path)["computed"],
    r"te\.(entry_point|base_of_code)_adjusted": lambda s, name: s.te_adjusted(header_field(s, name)),
    r"te\.(reloc|debug)_rva_adjusted": lambda s, name: s.te_adjusted(s["data_directories"][name == "debug"]["virtual_address"]),
    r"te\.(reloc|debug)_size": lambda s, name: s["data_directories"][name == "debug"]["size"],
    r"te\.section\[(\d)\]\.rva_adjusted": lambda s, i: s.te_adjusted(s["sections"][int(i)]["virtual_address"]),
    r"(?:te\.)?section\[(\d+)\]\.(name|virtual_size)": lambda s, i, key: s["sections"][int(i)][key],
    r"section\.names": lambda s: column(s["sections"], "name"),
    r"text_after_section_table": after_section_table,
    r"offset_of_rva\[(.*)\]": offset_of_rva,
    r"export\.dll_name": lambda s: s["exports"]["dll"],
    r"export\.ordinal_base": lambda s: s["exports"]["ordinal_base"],
    r"export\.count": lambda s: len(s["exports"]["symbols"]),
    r"export\.(name|ordinal|rva)s": lambda s, key: column(sorted(s["exports"]["symbols"], key=lambda e: e["ordinal"]), key),
    r"export\.ordinal\[(\d+)\]\.(\w+)": lambda s, ordinal, key: where(s["exports"]["symbols"], "ordinal", int(ordinal))[key],
    r"export\.name\[(.*)\]\.(\w+)": lambda s, name, key: where(s["exports"]["symbols"], "name", name)[key],
    r"(\w*import)\.(dll|name_offset)s": lambda s, kind, key: column(s[kind + "s"], key),
    r"import\.symbol_counts": lambda s: [len(dll["symbols"]) for dll in s["imports"]],
    r"(\w*import)\[(.*)\]\.(name|hint|ordinal)s": lambda s, kind, dll, key: column(s.imported(kind, dll), key),
    r"delay_import\[(\d)\]\.(\w+_rva)": lambda s, i, key: s["delay_imports"][int(i)][key],
    r"imphash": import_hash,
    r"bound_import\.count": lambda s: len(s["bound_imports"]),
    r"bound_import\.forwarder_counts": lambda s: [len(dll["forwarders"]) for dll in s["bound_imports"]],
    r"bound_import\[(\d)\]\.forwarders": lambda s, i: column(s["bound_imports"][int(i)]["forwarders"], "dll"),
    r"reloc\.block_rvas": lambda s: list(s.blocks()),
    r"reloc\.block_entry_counts": lambda s: [len(entries) for entries in s.blocks().values()],
    r"reloc\.(type|rva)s": lambda s, key: column(sum(s.blocks().values(), []), key),
    r"reloc\.type_at\[(.*)\]": lambda s, rva: where(s["base_relocations"], "rva", int(rva, 16))["type"],
    r"tls\.callback_count": lambda s: len(s["tls"]["callbacks"]),
    r"tls\.template": lambda s: s.image[s.rva(s["tls"]["start_address_of_raw_data"]):s.rva(s["tls"]["end_address_of_raw_data"])],
    r"load_config\.(seh_handlers|guard_functions)":
        lambda s, key: [s.va(rva) for rva in column(s["load_config"][key.replace("seh", "se")], "rva")],
    r"(tls|load_config)\.(\w+)": lambda s, structure, name: s[structure][snake(name)],
    r"exception\.count": lambda s: len(s["exceptions"]),
    r"exception(?:\.(first|last)|\[(\d)\])\.begin_end":
        lambda s, end, i: [s["exceptions"][ENDS[end] if end else int(i)][key] for key in ("begin_address", "end_address")],
    r"exception\[(\d)\]\.packed": lambda s, i: int(s["exceptions"][int(i)]["packed"]),
    r"debug\.types": lambda s: column(s["debug"], "type"),
    r"debug\.(pdb_path|pdb_age)": lambda s, key: s.debug(2)[key],
    r"debug\.guid_bytes": lambda s: uuid.UUID(s.debug(2)["pdb_guid"]).bytes_le,
    r"debug\.repro_hash": lambda s: bytes.fromhex(s.debug(16)["data"])[4:],
    r"debug\.repro_timestamp": lambda s: s.debug(16)["time_date_stamp"],
    r"debug\.ex_dll_characteristics": lambda s: s.debug(20)["ex_dll_characteristics"],
    r"debug\.vc_feature_counts": lambda s: list(struct.unpack("<5I", bytes.fromhex(s.debug(12)["data"]))),
    r"version\.fixed\.(\w+)": lambda s, key: s["version_info"][key],
    r"version\.string\[(.*)\]": lambda s, key: s["version_info"]["strings"][key],
    r"authenticode\.(sha\d+)": lambda s, name: bytes.fromhex(record("digest", "--hash", name, s.path)["digest"]),
    r"certificate\.count": lambda s: len(s["certificates"]),
    r"certificate\[0\]\.content_size": lambda s: s["certificates"][0]["length"] - 8,
    r"certificate\[0\]\.(\w+)": lambda s, key: s["certificates"][0][key],
    r"clr\.metadata_version_string": lambda s: s["clr"]["metadata_version"],
    r"clr\.metadata_major_minor": lambda s: [s["clr"][f"metadata_{part}_version"] for part in ("major", "minor")],
    r"clr\.streams": lambda s: column(s["clr"]["streams"], "name"),
    r"clr\.flags": lambda s: s["clr"]["flags"],
    r"clr\.first_guid": lambda s: str(uuid.UUID(bytes_le=s.stream("#GUID")[:16])),
    r"overlay\.text": lambda s: s.data[s["overlay"]["offset"]:][:s["overlay"]["other_size"]].decode(),
}


def canonical(value):
    parts = value if isinstance(value, list) else value.split(",") if isinstance(value, str) else [value]
    return [int(part, 0) if isinstance(part, str) and re.fullmatch(r"0x[0-9a-fA-F]+|0|[1-9]\d*", part) else part for part in parts]


def test_every_row_holds_or_is_listed_as_out_of_scope():
    sample = functools.cache(Sample)
    with open(samples() / "expected.tsv", newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    wrong, checked = [], 0
    for row in rows:
        if any(re.fullmatch(pattern, row["fact"]) for pattern in OUT_OF_SCOPE):
            continue
        match, answer = next((match, answer) for pattern, answer in FACTS.items() if (match := re.fullmatch(pattern, row["fact"])))
        found = answer(sample(row["file"]), *match.groups())
        checked += 1
        if not (found.hex() == row["value"] if isinstance(found, bytes) else canonical(found) == canonical(row["value"])):
            wrong.append((row["file"], row["fact"], found, row["value"]))
    print(f"{checked} of {len(rows)} rows checked")
    assert wrong == [] and checked > 0
