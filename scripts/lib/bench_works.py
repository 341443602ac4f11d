"""Calls the contestants' works, which bench/work.h defines, on files in memory."""
import ctypes
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

Tally = tuple[int, int]
# Does the job so many times, and returns the CPU seconds that took.
Timer = Callable[[int], float]


@dataclass
class File:
    path: Path
    data: bytes


class Work(Protocol):
    def tally(self, file: File) -> Tally | None:
        """None if the contestant refuses the file."""

    def timer(self, files: Sequence[File]) -> Timer:
        ...


class NativeFile(ctypes.Structure):
    _fields_ = [("data", ctypes.c_char_p), ("size", ctypes.c_size_t)]


class NativeWork:
    def __init__(self, timer: Path, module: Path, name: str) -> None:
        self.function = ctypes.CDLL(str(module))[name]
        self.function.restype = ctypes.c_bool
        self.time = ctypes.CDLL(str(timer)).bench_time
        self.time.restype = ctypes.c_double

    def tally(self, file: File) -> Tally | None:
        total = (ctypes.c_uint64 * 2)()
        return (total[0], total[1]) if self.function(file.data, ctypes.c_size_t(len(file.data)), total) else None

    def timer(self, files: Sequence[File]) -> Timer:
        array = (NativeFile * len(files))(*(NativeFile(file.data, len(file.data)) for file in files))
        return lambda passes: float(self.time(self.function, array, ctypes.c_size_t(len(files)), ctypes.c_size_t(passes)))


def pefile_directories(image: Any) -> list[int]:
    image.parse_data_directories(directories=[0, 1, 5])
    values = []
    for dll in getattr(image, "DIRECTORY_ENTRY_IMPORT", []):
        values += [len(dll.dll), *(each.ordinal if each.import_by_ordinal else each.hint + len(each.name) for each in dll.imports)]
    if hasattr(image, "DIRECTORY_ENTRY_EXPORT"):
        values += [each.address + len(each.name or "") + len(each.forwarder or "") for each in image.DIRECTORY_ENTRY_EXPORT.symbols]
    for block in getattr(image, "DIRECTORY_ENTRY_BASERELOC", []):
        values += [each.rva + each.type for each in block.entries if each.type != 0]
    return values


class PefileWork:
    def __init__(self, walk: bool) -> None:
        # Not at the top, because the benchmark may only just have installed it.
        import pefile
        self.pefile = pefile
        self.walk = walk

    def tally(self, file: File) -> Tally | None:
        try:
            image = self.pefile.PE(data=file.data, fast_load=True)
        except self.pefile.PEFormatError:
            return None
        values = [section.VirtualAddress + section.SizeOfRawData for section in image.sections]
        values += pefile_directories(image) if self.walk else []
        return len(values), sum(values)

    def timer(self, files: Sequence[File]) -> Timer:
        def run(passes: int) -> float:
            start = time.thread_time()
            for file in list(files) * passes:
                self.tally(file)
            return time.thread_time() - start
        return run
