"""Adds to each ACSL contract in proof/ the clauses that follow from the function's types. proof/core.h lists them."""
import re
from dataclasses import dataclass
from pathlib import Path

DEFINITION = re.compile(r"(?m)^(?:[A-Z_]+ )?(?:static |inline )*((?:const )?\w+ \*?)(\w+)\(([^(){};]*)\)\n\{")
CONTRACT = re.compile(r"(?s)/\*@((?:(?!\*/).)*)\*/\n((?:const )?\w+ \*?)(\w+)\(([^(){};]*)\);")
VALUES = {"pegate_bytes": "span_ok", "span_buffer": "buffer_ok"}
# Types with more to keep than a walk. proof/logic.h has a predicate TYPE_ok for each.
WITH_PREDICATE = {"image_table", "export_tables", "pegate_export_iter", "pegate_import_iter", "pegate_exception_iter", "pegate_symbol_iter",
                  "pegate_resource_iter", "pegate_resource_id", "pegate_version_string_iter"}
# Read-only arguments that may lie inside another argument, or that are constants.
MAY_ALIAS = {"config_table_fields", "record_table_layout", "image_table", "pegate_internal_table"}


@dataclass
class Pointer:
    name: str
    kind: str
    writable: bool
    stated: bool  # the written contract says when it is valid, and so all that it holds on entry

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
        sound = f"walk_fine({self.walk()})" if self.walk() else f"image_ok({self.image()})"
        return [sound, f"\\separated({self.name}, {self.image()})", *own] if self.image() else own

    def separation_from(self, other: "Pointer") -> list[str]:
        if self.kind == "pegate_walk" and other.kind == "image_table" and not other.writable:
            return [f"\\separated(&{self.name}->work, {other.name})"]
        if not self.writable or other is self or (not other.writable and other.kind in MAY_ALIAS):
            return []
        return [f"\\separated({self.name}, {target})" for target in (other.name, None if other.stated else other.image()) if target]


@dataclass
class Function:
    result: str
    parameters: str
    clauses: str = ""


def defined_in(sources: list[Path]) -> dict[str, Function]:
    return {name: Function(result, " ".join(parameters.split()))
            for source in sources for result, name, parameters in DEFINITION.findall(source.read_text())}


def contracts_in(headers: list[Path]) -> dict[str, Function]:
    """A function that several headers name has the clauses of them all."""
    functions: dict[str, Function] = {}
    for header in headers:
        for clauses, result, name, parameters in CONTRACT.findall(header.read_text()):
            functions.setdefault(name, Function(result, " ".join(parameters.split()))).clauses += clauses.strip() + "\n    "
    return functions


def declaration(name: str, function: Function) -> str:
    typed = re.findall(r"(const )?(\w+) (\*?)(\w+)(?:,|$)", function.parameters)
    pointers = [Pointer(name, kind, not const, re.search(rf"\\valid(_read)?\({name}\)", function.clauses) is not None)
                for const, kind, star, name in typed if star and kind not in ("void", "uint8_t", "char")]
    requires = [f"{VALUES[kind]}({name})" for _, kind, star, name in typed if kind in VALUES and not star]
    ensures = {"pegate_bytes ": ["readable(\\result)"], "image_table ": ["readable(\\result.bytes)"]}.get(function.result, [])
    for pointer in pointers:
        if not pointer.stated:
            requires += [f"\\valid{'' if pointer.writable else '_read'}({pointer.name})", *pointer.invariants()]
        requires += [clause for other in pointers for clause in pointer.separation_from(other)]
        ensures += pointer.invariants() if pointer.writable else []
    writes = "VERDICT(judge)" if any(pointer.kind == "rule_judge" and pointer.writable for pointer in pointers) else "\\nothing"
    # ACSL wants `terminates` after every `requires`, and before the rest.
    written_requires, *written_rest = re.split(r"(?=\b(?:assigns|ensures) )", function.clauses, maxsplit=1)
    parts = [*(f"requires {clause};" for clause in requires), written_requires, "terminates \\true; exits \\false;",
             "" if "assigns " in function.clauses else f"assigns {writes};", *(f"ensures {clause};" for clause in ensures), *written_rest]
    return "/*@ " + "\n    ".join(part.strip() for part in parts if part) + f" */\n{function.result}{name}({function.parameters});\n"
