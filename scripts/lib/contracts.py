"""Joins the contracts in proof/ with the signatures in the source, into ACSL declarations."""
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

DEFINITION = re.compile(r"(?m)^(?:WRAPS_ON_PURPOSE |RARE_PATH |USUAL_PATH )?"
                        r"((?:static |const |inline )*\w+(?: \*?|(?=\()))(\w+|\(\w+\))\(([^(){};]*)\)\n\{")
PROTOTYPE = re.compile(r"(?m)^(\w+ )(\w+)\(([^(){};]*)\);")
VALUES = {"pegate_bytes": "span_ok", "span_buffer": "buffer_ok"}
# Types with more to keep than a walk. proof/logic.h has a predicate TYPE_ok for each.
WITH_PREDICATE = {"image_table", "export_tables", "pegate_export_iter", "pegate_import_iter", "pegate_exception_iter", "pegate_symbol_iter",
                  "pegate_resource_iter", "pegate_resource_id", "pegate_version_string_iter"}
# Read-only arguments that may lie inside another argument, or that are constants.
MAY_ALIAS = {"rule_row", "config_table_fields", "record_table_layout", "image_table", "pegate_internal_table"}
JUDGE_WRITES = "judge->record, judge->section, judge->skip, judge->finding"


@dataclass
class Pointer:
    name: str
    kind: str
    writable: bool

    def walk(self) -> str | None:
        if self.kind.endswith("_iter"):
            return f"(&{self.name}->{'entries.' if self.kind == 'fixup_iter' else ''}walk)"
        return self.name if self.kind == "pegate_walk" else None

    def image(self) -> str | None:
        """The image that it refers to."""
        return f"{self.name}->image" if self.kind == "rule_judge" else f"{self.walk()}->internal.image" if self.walk() else None

    def invariants(self) -> list[str]:
        if self.kind == "pegate_image":
            return [f"image_ok({self.name})"]
        own = [f"{self.kind}_ok({self.name})"] if self.kind in WITH_PREDICATE else []
        sound = f"walk_fine({self.walk()})" if self.walk() else f"judge_ok({self.name})"
        return [sound, f"\\separated({self.name}, {self.image()})", *own] if self.image() else own


def read_clauses(paths: list[Path]) -> dict[str, list[str]]:
    clauses: dict[str, list[str]] = defaultdict(list)
    for names, body in re.findall(r"(?m)^([\w ]+):\n((?: +.*\n)+)", "".join(path.read_text() for path in paths)):
        for name in names.split():
            clauses[name] += [" ".join(clause.split()) for clause in body.split(";\n")[:-1]]
    return clauses


def pointer_clauses(pointers: list[Pointer], written: list[str]) -> list[str]:
    clauses = []
    fresh = {pointer.name for pointer in pointers if f"fresh {pointer.name}" in written}
    for pointer in pointers:
        optional = f"{pointer.name} == \\null || " if f"optional {pointer.name}" in written else ""
        clauses.append(f"requires {optional}\\valid{'' if pointer.writable else '_read'}({pointer.name})")
        clauses += [f"requires {optional}{invariant}" for invariant in pointer.invariants() if pointer.name not in fresh]
        clauses += [f"ensures {invariant}" for invariant in pointer.invariants() if pointer.writable]
        if pointer.kind == "rule_judge" and pointer.writable:
            clauses.append(f"assigns {JUDGE_WRITES}")
        for other in pointers:
            if pointer.kind == "pegate_walk" and other.kind == "image_table" and not other.writable:
                clauses.append(f"requires \\separated(&{pointer.name}->work, {other.name})")
            elif pointer.writable and other is not pointer and (other.writable or other.kind not in MAY_ALIAS):
                reached = [other.name, *([str(other.image())] if other.image() and other.name not in fresh else [])]
                clauses += [f"requires \\separated({pointer.name}, {target})" for target in reached]
    return clauses


def declaration(result: str, name: str, parameters: str, written: list[str]) -> str:
    typed = re.findall(r"(const )?(\w+) (\*?)(\w+)(?:,|$)", parameters)
    pointers = [Pointer(name, kind, not const) for const, kind, star, name in typed if star and kind not in ("void", "uint8_t")]
    clauses = [f"requires {VALUES[kind]}({name})" for _, kind, star, name in typed if kind in VALUES and not star]
    clauses += pointer_clauses(pointers, written) + written
    if result.split()[-1] == "pegate_bytes":
        clauses.append("ensures readable(\\result)")
    if result.split()[-1] == "image_table":
        clauses.append("ensures readable(\\result.bytes)")
    writes = ", ".join(clause.removeprefix("assigns ") for clause in clauses if clause.startswith("assigns ")) or "\\nothing"
    ordered = [*(clause for clause in clauses if clause.startswith("requires ")), "terminates \\true", "exits \\false",
               f"assigns {writes}", *(clause for clause in clauses if clause.startswith("ensures "))]
    return "/*@ " + ";\n    ".join(ordered) + f"; */\n{result}{name}({parameters});\n"


def defined_in(sources: list[Path]) -> set[str]:
    return {name.strip("()") for source in sources for _, name, _ in DEFINITION.findall(source.read_text())}


def declarations(sources: list[Path], clauses: dict[str, list[str]]) -> dict[str, str]:
    """A declaration for every function that the sources define, and for those that they only declare and that have a contract."""
    signatures = [signature for source in sources for signature in DEFINITION.findall(source.read_text())]
    elsewhere = clauses.keys() - defined_in(sources)
    signatures += [signature for source in sources for signature in PROTOTYPE.findall(source.read_text()) if signature[1] in elsewhere]
    if unknown := clauses.keys() - {name.strip("()") for _, name, _ in signatures}:
        raise SystemExit(f"the contracts name functions that do not exist: {' '.join(sorted(unknown))}")
    return {name.strip("()"): declaration(result, name, " ".join(parameters.split()), clauses[name.strip("()")])
            for result, name, parameters in signatures}
