"""Joins proof/contracts.txt with the signatures in the source, into ACSL declarations."""
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

DEFINITION = re.compile(r"(?m)^(?:WRAPS_ON_PURPOSE )?((?:static |const |inline )*\w+(?: \*?|(?=\()))(\w+|\(\w+\))\(([^(){};]*)\)\n\{")
VALUES = {"pegate_bytes": "span_ok", "span_buffer": "buffer_ok"}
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

    def invariant(self) -> str | None:
        if self.kind == "pegate_image":
            return f"image_ok({self.name})"
        sound = f"walk_fine({self.walk()})" if self.walk() else f"judge_ok({self.name})"
        return f"{sound} && \\separated({self.name}, {self.image()})" if self.image() else None


def read_clauses(path: Path) -> dict[str, list[str]]:
    clauses: dict[str, list[str]] = defaultdict(list)
    for names, body in re.findall(r"(?m)^([\w ]+):\n((?: +.*\n)+)", path.read_text()):
        for name in names.split():
            clauses[name] += [" ".join(clause.split()) for clause in body.split(";")[:-1]]
    return clauses


def pointer_clauses(pointers: list[Pointer], written: list[str]) -> list[str]:
    clauses = []
    fresh = {pointer.name for pointer in pointers if f"fresh {pointer.name}" in written}
    for pointer in pointers:
        optional = f"{pointer.name} == \\null || " if f"optional {pointer.name}" in written else ""
        clauses.append(f"requires {optional}\\valid{'' if pointer.writable else '_read'}({pointer.name})")
        if pointer.invariant() and pointer.name not in fresh:
            clauses.append(f"requires {pointer.invariant()}")
        if pointer.invariant() and pointer.writable:
            clauses.append(f"ensures {pointer.invariant()}")
        if pointer.kind == "rule_judge" and pointer.writable:
            clauses.append(f"assigns {JUDGE_WRITES}")
        for other in pointers:
            if pointer.writable and other is not pointer and other.kind != "rule_row":  # which is a constant
                reached = [other.name, *([str(other.image())] if other.image() and other.name not in fresh else [])]
                clauses += [f"requires \\separated({pointer.name}, {target})" for target in reached]
    return clauses


def declaration(result: str, name: str, parameters: str, written: list[str]) -> str:
    typed = re.findall(r"(const )?(\w+) (\*?)(\w+)(?:,|$)", parameters)
    pointers = [Pointer(name, kind, not const) for const, kind, star, name in typed if star and kind not in ("void", "uint8_t")]
    clauses = [f"requires {VALUES[kind]}({name})" for _, kind, star, name in typed if kind in VALUES and not star]
    clauses += pointer_clauses(pointers, written) + written
    if result.split()[-1] == "pegate_bytes":
        clauses.append("ensures span_ok(\\result)")
    writes = ", ".join(clause.removeprefix("assigns ") for clause in clauses if clause.startswith("assigns ")) or "\\nothing"
    ordered = [*(clause for clause in clauses if clause.startswith("requires ")), "terminates \\true", f"assigns {writes}",
               *(clause for clause in clauses if clause.startswith("ensures "))]
    return "/*@ " + ";\n    ".join(ordered) + f"; */\n{result}{name}({parameters});\n"


def declarations(sources: list[Path], contracts: Path) -> dict[str, str]:
    """A declaration for every function that the sources define."""
    clauses = read_clauses(contracts)
    found = {name.strip("()"): declaration(result, name, " ".join(parameters.split()), clauses.pop(name.strip("()"), []))
             for source in sources for result, name, parameters in DEFINITION.findall(source.read_text())}
    if clauses:
        raise SystemExit(f"{contracts} names functions that do not exist: {' '.join(clauses)}")
    return found
