"""Changes to a loader's source tree. They are gathered in memory, so a tree that is not as expected is left untouched."""
import re
import tempfile
from pathlib import Path

from lib.dependencies import COMMENT_OR_LITERAL
from lib.project import ROOT, must

CHANGED = "pegate-changed.txt"
# The comment that stands directly above a function.
COMMENT_ABOVE = re.compile(r"/\*(?:(?!\*/).)*\*/\s*\Z", re.DOTALL)


class UnexpectedTree(Exception):
    pass


def text_of(path: Path) -> str:
    """Latin-1 keeps every byte."""
    return path.read_bytes().decode("latin-1")


def code_only(text: str) -> str:
    """Comments and literals become spaces, so that each offset stays."""
    return COMMENT_OR_LITERAL.sub(lambda match: re.sub(r"[^\n]", " ", match[0]), text)


def definitions_of(name: str, text: str) -> list[tuple[int, int]]:
    """Where each definition starts, with its comment, and ends. The three loaders all end a function with a brace in column 0."""
    code, spans = code_only(text), []
    for head in re.finditer(rf"(?m)^(?:\w[^;{{}}()#\n]*[ *])?{name}\s*\([^;{{}}]*\)\s*\n\{{", code):
        before = list(re.finditer(r"(?m)\A|^\s*\n|[;}]\s*?\n|^#.*\n", code[:head.start()]))[-1].end()
        comment = COMMENT_ABOVE.match(text[text.rfind("/*", 0, before):before])
        spans.append((before - (len(comment[0]) if comment else 0), code.index("\n}", head.end()) + 2))
    return spans


class Tree:
    """Paths are relative to the tree's root. Text has LF line ends here, and a file that had CRLF gets them back."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.changes: dict[str, str] = {}
        self.deleted: set[str] = set()
        self.lines_removed = self.lines_added = 0

    def read(self, path: str) -> str:
        if path in self.changes:
            return self.changes[path]
        if not (self.root / path).is_file():
            raise UnexpectedTree(f"{self.root / path} is missing")
        return text_of(self.root / path).replace("\r\n", "\n")

    def splice(self, path: str, start: int, end: int, text: str) -> None:
        old = self.read(path)
        self.lines_removed += old[start:end].count("\n")
        self.lines_added += text.count("\n")
        self.changes[path] = old[:start] + text + old[end:]

    def create(self, path: str, text: str) -> None:
        if (self.root / path).exists():
            raise UnexpectedTree(f"{self.root / path} is already there")
        self.changes[path] = text

    def add(self, path: str, ours: Path) -> None:
        """Adds a file of the adapter's."""
        self.create(path, text_of(ours))
        self.lines_added += self.changes[path].count("\n")

    def replace(self, path: str, ours: Path) -> None:
        """Puts a file of the adapter's in the place of one of theirs."""
        self.splice(path, 0, len(self.read(path)), text_of(ours))

    def delete(self, path: str, is_counted: bool = True) -> None:
        """Deletes a file of theirs. The lines of a test are not counted."""
        self.lines_removed += self.read(path).count("\n") * is_counted
        self.deleted.add(path)

    def add_core(self, folder: str, *more: str) -> None:
        """Adds the loader's drop-in, pegate.c and pegate.h, with the files that the functions of `more` need."""
        with tempfile.TemporaryDirectory() as scratch:
            must(ROOT / "scripts/amalgamate", "--loader", *(f"--with={name}" for name in more), scratch)
            for path in Path(scratch).iterdir():
                self.create(f"{folder}/{path.name}", text_of(path))

    def find_function(self, path: str, name: str) -> tuple[int, int]:
        spans = definitions_of(name, self.read(path))
        if len(spans) != 1:
            raise UnexpectedTree(f"{path} defines {name} {len(spans)} times, and should once")
        return spans[0]

    def remove_functions(self, path: str, *names: str) -> None:
        for name in names:
            self.splice(path, *self.find_function(path, name), "")

    def replace_function(self, path: str, name: str, text: str) -> None:
        """Puts text of the adapter's, such as an #include, where the function was."""
        self.splice(path, *self.find_function(path, name), text)

    def substitute(self, path: str, pattern: str, replacement: str, times: int = 1) -> None:
        """For build files. `pattern` is a regular expression over lines, which must match just so many times."""
        matches = list(re.finditer(pattern, self.read(path), re.MULTILINE))
        if len(matches) != times:
            raise UnexpectedTree(f"{path} matches {pattern} {len(matches)} times, and should {times}")
        for match in reversed(matches):
            self.splice(path, *match.span(), match.expand(replacement))

    def append(self, path: str, text: str) -> None:
        self.splice(path, len(self.read(path)), len(self.read(path)), text)

    def summary(self) -> str:
        return f"{self.lines_removed} of the loader's lines go, and {self.lines_added} of the adapter's come, beside pegate's own"

    def contents(self, path: str) -> bytes:
        original = self.root / path
        if path not in self.changes:
            return original.read_bytes()
        has_crlf = original.is_file() and b"\r\n" in original.read_bytes()
        return self.changes[path].replace("\n", "\r\n" if has_crlf else "\n").encode("latin-1")

    def write_file(self, path: str, root: Path) -> None:
        """An unchanged file keeps its time, so that it is not built again."""
        data, target = self.contents(path), root / path
        if not target.exists() or target.read_bytes() != data:
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(data)

    def write(self) -> None:
        for path in self.changes:
            self.write_file(path, self.root)
        for path in self.deleted:
            (self.root / path).unlink()

    def write_copy(self, copy: Path) -> None:
        """Writes the changes to a copy of the tree, and undoes there whatever an earlier call changed."""
        earlier = (copy / CHANGED).read_text().splitlines() if (copy / CHANGED).exists() else []
        paths = sorted({*earlier, *self.changes, *self.deleted})
        (copy / CHANGED).write_text("".join(f"{path}\n" for path in paths))
        for path in paths:
            if path not in self.deleted and (path in self.changes or (self.root / path).exists()):
                self.write_file(path, copy)
            else:
                (copy / path).unlink(missing_ok=True)
