"""Seeded changes to the headers, sections, directories and relocations of a small image."""
import struct
from collections.abc import Callable
from random import Random

# Offsets and widths. Those of a PE header count from its signature.
PE_FIELDS = [(4, 2), (6, 2), (20, 2), (22, 2), (24, 2), (40, 4), (48, 8), (56, 4), (60, 4), (80, 4), (84, 4), (92, 2), (94, 2), (132, 4)]
TE_FIELDS = [(4, 1), (5, 1), (6, 2), (8, 4), (12, 4), (16, 8), (24, 4), (28, 4), (32, 4), (36, 4)]
FLAGS = [0x20, 0x40, 0x80, 0x02000000, 0x20000000, 0x40000000, 0x80000000]
NAMES = [b".reloc", b".sbat", b".debug_x", b"/4", b".bss", b".rodata", b".reloc2", b""]
VALUES = [0, 1, 2, 3, 4, 5, 6, 8, 10, 11, 12, 13, 16, 24, 28, 0x20, 0x100, 0x10b, 0x14c, 0x1f0, 0x200, 0x400, 0x800, 0xa00, 0xebc, 0xfff,
          0x1000, 0x2000, 0x2400, 0x3000, 0x4000, 0x5000, 0x10000, 0x400000, 0x10000000, 0x80000000, 0xffffffff, 0x140000000, 2**63]


class Mutant:
    def __init__(self, file: bytes, random: Random) -> None:
        self.file, self.random, self.is_te = bytearray(file), random, file[:2] == b"VZ"
        self.header = self.get(60, 4) if file[:2] == b"MZ" else 0
        self.directories = self.header + (136 if self.get(self.header + 24, 2) == 0x20b else 120)
        self.count_field = (4, 1) if self.is_te else (self.header + 6, 2)

    def get(self, offset: int, width: int) -> int:
        return int.from_bytes(self.file[offset:offset + width], "little")

    def put(self, offset: int, data: bytes) -> None:
        if 0 <= offset <= len(self.file) - len(data):
            self.file[offset:offset + len(data)] = data

    def set(self, offset: int, width: int, value: int) -> None:
        self.put(offset, (value % 256 ** width).to_bytes(width, "little"))

    def change(self, offset: int, width: int) -> None:
        old, choose = self.get(offset, width), self.random.choice
        near = choose([old, choose(VALUES), len(self.file), self.get(self.section() + choose([8, 12, 16, 20]), 4)])
        self.set(offset, width, choose([choose(VALUES), near + choose([-8, -1, 0, 1, 2, 8, 0x200]), old ^ 1 << choose(range(8 * width))]))

    def section(self, index: int | None = None) -> int:
        table = 40 if self.is_te else self.header + 24 + self.get(self.header + 20, 2)
        return table + 40 * (self.random.randrange(max(self.get(*self.count_field), 1)) if index is None else index)

    def change_header(self) -> None:
        offset, width = self.random.choice(TE_FIELDS if self.is_te else PE_FIELDS)
        self.change(self.header + offset, width)

    def change_section(self) -> None:
        self.change(self.section() + self.random.choice([8, 12, 16, 20]), 4)

    def flip_flag(self) -> None:
        at = self.section() + 36
        self.set(at, 4, self.get(at, 4) ^ self.random.choice(FLAGS))

    def rename_section(self) -> None:
        self.put(self.section(), self.random.choice(NAMES).ljust(8, b"\0"))

    def swap_sections(self) -> None:
        one, other = self.section(), self.section()
        first = self.file[one:one + 40]
        self.put(one, self.file[other:other + 40])
        self.put(other, first)

    def add_section(self) -> None:
        choose, count = self.random.choice, self.get(*self.count_field)
        place = [choose([0, 0, 16]), choose([*VALUES[:-2], 0x1800, 0x2c00]), choose([0, 0, 16]), choose([0, 0x200, 0x400, len(self.file)])]
        self.put(self.section(count), struct.pack("<8s4I12xI", choose(NAMES), *place, choose(FLAGS) | choose(FLAGS) | 0x40000000))
        self.set(*self.count_field, count + 1)

    def change_directory(self) -> None:
        index = self.random.choice([2, 4, 5, 5, 6, 6])
        at = 24 + 8 * (index % 5) if self.is_te else self.directories + 8 * index
        for field in self.random.choice([[0], [4], [0, 4]]):
            self.change(at + field, 4)

    def resize_directories(self) -> None:
        """The section table follows."""
        count, old, table = self.random.randrange(18), self.section(0), self.file[self.section(0):self.section(4)]
        if not self.is_te:
            self.put(old, bytes(len(table)))
            self.set(self.directories - 4, 4, count)
            self.set(self.header + 20, 2, self.directories + 8 * count - self.header - 24)
            self.put(self.section(0), table)

    def change_contents(self) -> None:
        """Among the words that are set there are the relocations, and the debug and resource directories."""
        words = [at for at in range(self.section(4) // 4 * 4, len(self.file), 4) if self.get(at, 4) not in (0, 0xcccccccc)]
        at = self.random.choice(words or [0]) + self.random.choice([0, 0, 0, 4])
        if self.random.randrange(3) == 0:
            self.set(at + self.random.choice([0, 2]), 2,
                     self.random.choice([0, 1, 2, 3, 4, 5, 10]) << 12 | self.random.choice(VALUES) % 4096)
        else:
            self.change(at, 4)

    def change_length(self) -> None:
        self.file = (self.file + bytes(0x4000))[:max(len(self.file) + self.random.choice([-0x1f0, -1, 1, 8, 24, 0x4000]), 1)]


CHANGES: list[Callable[[Mutant], None]] = [
    *[Mutant.change_header, Mutant.change_section, Mutant.change_contents] * 3, *[Mutant.flip_flag, Mutant.change_directory] * 2,
    Mutant.rename_section, Mutant.swap_sections, Mutant.add_section, Mutant.resize_directories, Mutant.change_length]


def mutated(file: bytes, random: Random) -> bytes:
    mutant = Mutant(file, random)
    for _ in range(random.choice([1, 1, 2, 2, 3, 4])):
        random.choice(CHANGES)(mutant)
    return bytes(mutant.file)


def is_small(file: bytes) -> bool:
    """Whether it needs little memory. Emulated firmware takes seconds over a large image."""
    mutant = Mutant(file, Random())
    return mutant.is_te or mutant.get(mutant.header + 80, 4) < 1 << 20


def for_machine(file: bytes, machine: str) -> bytes:
    """An x64 file with the Machine of `machine`. Its code is never run."""
    mutant = Mutant(file, Random())
    at = 2 if mutant.is_te else mutant.header + 4
    if machine == "aa64" and mutant.get(at, 2) == 0x8664:
        mutant.set(at, 2, 0xaa64)
    return bytes(mutant.file)
