"""Cuts joined C source down to what some functions need. It relies on the layout that clang-format gives."""
import re

from lib.dependencies import without_comments

# The comment above a function or a table, its head, and its body or the semicolon of a prototype.
ITEM = re.compile(r"""^(?:/\*(?:(?!\*/).)*\*/\n)?
    (?!typedef|enum|_Static_assert|PEGATE_(?!API|MUST_USE))
    (?:(?:static|extern)?\ ?const\ (?:struct\ \{[^}]*\}|\w+)\ (?P<table>\w+)[^=;(]*(?:=.*?)?;\n
      |[A-Za-z][^;{}#=/]*?\(?\b(?P<function>\w+)\)?\((?:[^;{}#()])*\)(?:;\n|\n\{\n.*?^\}\n))""", re.M | re.S | re.X)
RULE_ROW = re.compile(r"^PEGATE_RULE\((\w+),.*\n", re.M)


def words(text: str) -> set[str]:
    return set(re.findall(r"\w+", without_comments(text)))


def name_of(item: re.Match[str]) -> str:
    return item["table"] or item["function"]


def resolve(text: str, macro: str, is_defined: bool) -> str:
    """Settles each #ifdef and #ifndef of a macro. They must hold no other condition."""
    def branch(block: re.Match[str]) -> str:
        return block[2] if is_defined == (block[1] == "def") else block[3] or ""

    return re.sub(rf"(?ms)^#if(n?def) {macro}\n(.*?)(?:^#else\n(.*?))?^#endif\n", branch, text)


def reachable(texts: list[str], roots: set[str]) -> set[str]:
    uses: dict[str, set[str]] = {}
    for text in texts:
        for item in ITEM.finditer(text):
            uses.setdefault(name_of(item), set()).update(words(item[0]))
    if unknown := roots - uses.keys():
        raise LookupError(f"there is no function {', '.join(sorted(unknown))}")
    found, left = set(), set(roots)
    while left:
        found.add(name := left.pop())
        left |= uses.get(name, set()) - found
    return found


def pruned(text: str, kept: set[str]) -> str:
    """Without the functions and tables that are not kept."""
    return re.sub(r"\n{3,}", "\n\n", ITEM.sub(lambda item: item[0] if name_of(item) in kept else "", text))


def has_kept_item(text: str, kept: set[str]) -> bool:
    return any(name_of(item) in kept for item in ITEM.finditer(text))


def without_unused_rules(text: str, kept: set[str]) -> str:
    """Drops rows only where rule.h makes a constant of each: other tables go by position. `RULE_##name` uses them all."""
    def kept_rows(table: re.Match[str]) -> str:
        return RULE_ROW.sub(lambda row: row[0] if {f"RULE_{row[1]}", "RULE_"} & kept else "", table[0])

    return re.sub(r"(?s)==== src/rules/rule\.h ====.*?#undef PEGATE_RULE\n", kept_rows, text)
