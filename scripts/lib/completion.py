"""Writes the completion for bash and for zsh."""
import shlex

from lib.command_help import Command, Help, Option

NOTICE = "# Written by scripts/generate-docs from pegate --help."
PATHS = {"FILE", "OUT", "CERT", "DIR"}

BASH = """# shellcheck shell=bash
{notice}
_pegate() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} choices='' listed=''
  COMPREPLY=()
  # bash makes three words of --option=value.
  if [ "$word" = = ]; then
    word=''
  elif [ "$previous" = = ]; then
    previous=${{COMP_WORDS[COMP_CWORD - 2]}}
  fi
  case $COMP_CWORD:${{COMP_WORDS[1]}}:$previous:$word in
{cases}
    *) return ;;
  esac
  [[ $word != *,* ]] || listed=${{word%,*}},
  compopt +o default 2>/dev/null
  local IFS=$' \\n'
  # shellcheck disable=SC2207 # the bash of macOS has no mapfile
  COMPREPLY=($(compgen -P "$listed" -W "$choices" -- "${{word##*,}}"))
}}
complete -o default -F _pegate pegate
"""

ZSH = """#compdef pegate
{notice}
local -a commands=(
{commands}
)
if (( CURRENT == 2 )); then
  _arguments {options} '1: :{{_describe command commands}}'
  return
fi
shift words
(( CURRENT-- ))
case $words[1] in
{cases}
esac
"""


def spellings(options: list[Option]) -> list[str]:
    return [spelling for option in options for spelling in option.spellings]


def bash_completion(pegate: Help) -> str:
    cases = {"1:*": [command.name for command in pegate.commands] + spellings(pegate.options)}
    cases |= {f"*:*:--{option.name}:*": pegate.choices.get(option.value, [])
              for command in pegate.commands for option in command.options if option.value and option.value not in PATHS}
    cases |= {f"*:{command.name}:*:-*": spellings(command.options) for command in pegate.commands}
    cases["*:explain:*"] = pegate.choices["RULE"]
    return BASH.format(notice=NOTICE, cases="\n".join(f"    {case}) choices='{' '.join(words)}' ;;" for case, words in cases.items()))


def zsh_action(pegate: Help, value: str) -> str:
    choices = " ".join(pegate.choices.get(value, []))
    if value.endswith(",..."):
        return f"_sequence compadd - {choices}"
    return f"({choices})" if choices else "_files" if value in PATHS else " "


def zsh_options(pegate: Help, options: list[Option]) -> list[str]:
    specifications = []
    for option in options:
        repeat = "*" if "may be repeated" in option.help else ""
        value = f":{option.value}:{zsh_action(pegate, option.value)}" if option.value else ""
        for spelling in option.spellings:
            joint = "" if not value else "=" if spelling.startswith("--") else "+"
            specifications.append(shlex.quote(f"{repeat}{spelling}{joint}[{option.help}]{value}"))
    return specifications


def zsh_case(pegate: Help, command: Command) -> str:
    operand = command.usage.split()[-1]
    value = operand.strip("[].")
    operands = shlex.quote(f"{'*' if operand.endswith('...') else '1'}:{value}:{zsh_action(pegate, value)}")
    return " \\\n    ".join([f"  {command.name}) _arguments -s -S", *zsh_options(pegate, command.options), operands]) + " ;;"


def zsh_completion(pegate: Help) -> str:
    return ZSH.format(notice=NOTICE, options=" ".join(zsh_options(pegate, pegate.options)),
                      commands="\n".join("  " + shlex.quote(f"{command.name}:{command.summary}") for command in pegate.commands),
                      cases="\n".join(zsh_case(pegate, command) for command in pegate.commands))
