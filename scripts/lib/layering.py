"""The rules of direction: no file depends on itself through others, and the command's folders depend one way."""
from collections.abc import Iterator
from pathlib import Path

from lib.dependencies import Use, cycles

COMMAND = Path("src/cli")
# Beside itself, each part of the command may use only these, all of which come later in the table.
COMMAND_MAY_USE: dict[str, set[str]] = {
    "main.c": {"commands", "run", "arguments", "output", "system"},
    "commands": {"keys", "crypto", "run", "arguments", "input", "output", "system"},
    "keys": {"crypto", "run", "arguments", "input", "output", "system"},
    "crypto": {"run", "output"},
    "run": {"arguments", "input", "output", "system"},
    "arguments": {"output"},
    "input": {"system"},
    "output": {"system"},
    "system": set(),
}


def command_part(file: Path) -> str:
    return file.relative_to(COMMAND).parts[0]


def misplaced_command_files(root: Path) -> Iterator[str]:
    for path in sorted((root / COMMAND).iterdir()):
        if path.name not in COMMAND_MAY_USE:
            yield f"{COMMAND / path.name} is not one of the command's parts: {', '.join(COMMAND_MAY_USE)}"


def wrong_command_uses(uses: list[Use]) -> Iterator[str]:
    for use in uses:
        if use.user.is_relative_to(COMMAND) and use.used.is_relative_to(COMMAND):
            user, used = command_part(use.user), command_part(use.used)
            if user in COMMAND_MAY_USE and used != user and used not in COMMAND_MAY_USE[user]:
                yield f"{use}, but {user} may not use {used}"


def direction_faults(root: Path, uses: list[Use]) -> list[str]:
    return [*misplaced_command_files(root), *wrong_command_uses(uses),
            *("\n  ".join(["A cycle:", *map(str, cycle)]) for cycle in cycles(uses))]
