"""The rules of direction: no file depends on itself through others, folders depend one way, and the core needs only itself."""
from collections.abc import Iterator
from pathlib import Path

from lib.dependencies import Use, cycles

COMMAND = Path("src/cli")
# Beside itself, each part of the library may use only these. The command uses them all, through the public headers.
LIBRARY_MAY_USE: dict[str, set[str]] = {
    "whole.c": {"advise", "read", "core"},
    "advise": {"read", "core"},
    "names": {"core"},
    "write": {"core"},
    "read": {"core"},
    "core": set(),
}
# It defines the same functions as core/alone.c, so a use of it is a use of that.
WHOLE = Path("src/whole.c")
# The command may include this private header, which has only an inline function, so that there is one reader of a DER length.
DER = Path("src/core/signing/der.h")
# Beside itself, each part of the command may use only these, all of which come later in the table.
COMMAND_MAY_USE: dict[str, set[str]] = {
    "main.c": {"commands", "run", "arguments", "output", "system"},
    "commands": {"boot", "trust", "keys", "crypto", "run", "arguments", "input", "output", "system"},
    "boot": {"trust", "keys", "crypto", "run", "arguments", "input", "output", "system"},
    "trust": {"keys", "crypto", "run", "input", "output"},
    "keys": {"crypto", "run", "arguments", "input", "output", "system"},
    "crypto": {"run", "input", "output"},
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


def wrong_library_uses(uses: list[Use]) -> Iterator[str]:
    for use in uses:
        if use.user.parts[0] == use.used.parts[0] == "src" and use.used != WHOLE:
            user, used = use.user.parts[1], use.used.parts[1]
            if user == "cli" and used != "cli" and use.how == "includes" and use.used != DER:
                yield f"{use}, but the command may include only public headers"
            elif user != "cli" and used != user and used not in LIBRARY_MAY_USE.get(user, ()):
                yield f"{use}, but {user} may not use {used}"


def core_faults(root: Path, listed: list[Path], uses: list[Use]) -> Iterator[str]:
    """The list is the folder and the public headers that it needs, and each file needs only files before it."""
    folder = {path.relative_to(root) for path in (root / "src/core").rglob("*") if path.is_file()}
    for path in sorted(folder ^ {path for path in listed if path.parts[0] != "include"}):
        yield f"{path} must be both in src/core and in src/core.list, or in neither"
    for use in uses:
        if use.user not in listed or use.used == WHOLE:
            continue
        if use.used not in listed:
            yield f"{use}, which is not in src/core.list"
        elif listed.index(use.used) > listed.index(use.user) and use.used.with_suffix("") != use.user.with_suffix(""):
            yield f"{use}, which comes later in src/core.list"


def direction_faults(root: Path, uses: list[Use]) -> list[str]:
    return [*misplaced_command_files(root), *wrong_command_uses(uses), *wrong_library_uses(uses),
            *("\n  ".join(["A cycle:", *map(str, cycle)]) for cycle in cycles(uses))]
