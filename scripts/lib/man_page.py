"""Writes pegate(1)."""
import re

from lib.command_help import Command, Help, Option

HEAD = r""".\" Written by scripts/generate-docs from pegate --help.
.TH PEGATE 1 "" pegate
.nh
.ad l
.SH NAME
pegate \- read, judge and load PE/COFF files
.SH SYNOPSIS
.B pegate
.I COMMAND
.RI [ OPTION ...]
.IR FILE ...
.SH DESCRIPTION
.B pegate
says whether a Windows or UEFI loader should accept a file and which rule the file breaks,
and shows, hashes or maps what it holds.
A
.I FILE
of \- is standard input. One bad file does not stop the others."""

TAIL = r""".SH ENVIRONMENT
.TP
.B NO_COLOR
If set and not empty, turns colour off.
.SH EXAMPLES
Gate every EFI program that a build made:
.PP
.RS
pegate check \-\-profile uefi\-nx \-\-strict \-\-recursive build/esp
.RE
"""


def roff(text: str) -> str:
    return re.sub(r"(?m)^ *(?=[.'])", r"\\&", re.sub(r"(?m)^ +", "", text).replace("\\", r"\e").replace("-", r"\-"))


def option_lines(options: list[Option]) -> list[str]:
    return [f".TP\n\\fB{roff(', '.join(option.spellings))}\\fR" + (f" \\fI{option.value}\\fR" if option.value else "") +
            f"\n{roff(option.help)}" for option in options]


def command_lines(command: Command) -> list[str]:
    paragraphs = roff(f"{command.summary}.\n{command.details}".strip()).replace("\n\n", "\n.PP\n")
    return [f'.SS "pegate {command.name} {roff(command.usage)}"', paragraphs,
            *option_lines([option for option in command.options if option.name != "help"])]


def man_page(pegate: Help) -> str:
    return "\n".join([HEAD, ".SH OPTIONS", *option_lines(pegate.options),
                      ".SH COMMANDS", *(line for command in pegate.commands for line in command_lines(command)),
                      ".SH EXIT STATUS", *(f".TP\n.B {status}\n{roff(meaning)}" for status, meaning in pegate.exit_statuses), TAIL])
