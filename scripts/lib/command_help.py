"""Reads the command's --help, so that the man page and the completions have no table of their own."""
import json
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

OPTION_LINE = re.compile(r"  (?:-(\w),|   ) --([a-z-]+)(?: (\S+))? +(\S.*)")


@dataclass
class Option:
    letter: str | None
    name: str
    value: str | None
    help: str

    @property
    def spellings(self) -> list[str]:
        return [f"-{self.letter}"] * bool(self.letter) + [f"--{self.name}"]


@dataclass
class Command:
    name: str
    usage: str
    summary: str
    details: str
    options: list[Option]


@dataclass
class Help:
    commands: list[Command]
    options: list[Option]
    exit_statuses: list[tuple[str, str]]
    choices: dict[str, list[str]]  # by the placeholder of a value


def block(text: str, heading: str) -> list[str]:
    return text.split(f"\n{heading}:\n")[1].split("\n\n")[0].splitlines()


def options_in(text: str) -> list[Option]:
    options = []
    for line in block(text, "Options"):
        match = OPTION_LINE.fullmatch(line)
        if not match:
            raise ValueError(f"not an option's line of --help: {line!r}")
        options.append(Option(*match.groups()))
    return options


def read_help(pegate: Path) -> Help:
    def output(*arguments: str) -> str:
        return subprocess.check_output([pegate, *arguments], text=True)

    def command(name: str) -> Command:
        text = output(name, "--help")
        usage, _, summary, details = text.split("\nOptions:")[0].split("\n", 3)
        return Command(name, usage.removeprefix(f"Usage: pegate {name} "), summary.rstrip("."), details.strip(), options_in(text))

    overview = output("--help")
    rules = [json.loads(line) for line in output("explain", "--json").splitlines()]
    choices = {
        "P": list(rules[0]["severity"]),
        "M": re.findall(r"(\w+)(?:,| or|$)", next(option.help for option in command("check").options if option.value == "M")),
        "H": re.findall(r"\bsha\d+", " ".join(block(output("digest", "--help"), "Options"))),
        "KEY,...": " ".join(block(output("dump", "--help"), "Keys")).split(),
        "RULE": [rule["rule"] for rule in rules],
        "RULE,...": [rule["rule"] for rule in rules if set(rule["severity"].values()) != {"error"}],
    }
    return Help([command(line.split()[0]) for line in block(overview, "Commands")], options_in(overview),
                [(line.split()[0], line.split(None, 1)[1]) for line in block(overview, "Exit status")], choices)
