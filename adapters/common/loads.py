"""Gives the same files to a loader as Debian ships it and as ported, and holds the ported one to the verdict of `uefi`."""
import re
import tempfile
import zlib
from collections import Counter
from dataclasses import replace
from pathlib import Path
from random import Random

from common.adapter import Adapter
from lib.firmware import LOADERS, Loader, ask, debian_files, load_request
from lib.image_mutations import is_small, mutated
from lib.project import ROOT
from lib.reference_loader import ranges_of, wrong_ranges
from lib.trials import BUILD, Trial, errors_of, judged, rule_cases, verdicts

OUT_OF_RESOURCES = 2**63 + 9
LARGEST_SHORT_FILE = 200_000
# The ported loaders discard no section, so every range is compared.
ALL_RANGES = "uefi"
PRODUCTS = {"edk2": "OVMF.fd", "shim": "shimx64.efi", "u-boot": "u-boot.rom"}

Answer = list[int] | None


def first_uefi_errors(files: list[bytes]) -> list[str | None]:
    """For each file the rule by which `uefi` rejects it on x64, if it does."""
    with tempfile.TemporaryDirectory() as folder:
        for number, file in enumerate(files):
            Path(folder, str(number)).write_bytes(file)
        return [next(iter(errors_of(verdict)), None) for verdict in verdicts(folder, len(files), "--profile", "uefi", "--machine", "x64")]


def files_for(stock: Loader, mutants: int, short: bool) -> list[bytes]:
    """Both sides of every rule, seeded mutations of them, and Debian's EFI programs."""
    random, cases = Random(f"adapters {stock}"), rule_cases()
    parents = [file for file, error in zip(cases, first_uefi_errors(cases)) if error is None and is_small(file)]
    programs = [path.read_bytes() for path in debian_files() if re.search(r"\.efi\b", path.name)]
    return [*cases, *dict.fromkeys(mutated(random.choice(parents), random) for _ in range(mutants)),
            *(file for file in programs if not short or len(file) <= LARGEST_SHORT_FILE)]


def ported_loader(stock: Loader, out: Path, console: Path) -> Loader:
    product = out / PRODUCTS[stock.profile]
    at = stock.qemu.index("-serial")
    qemu = [*stock.qemu[:at], "-chardev", f"file,id=console,path={console},append=on", "-serial", "chardev:console", "-vga", "none",
            *stock.qemu[at + 2:]]
    return replace(stock, qemu=qemu, shim=product) if stock.profile == "shim" else replace(stock, qemu=[*qemu[:-1], str(product)])


def is_refusal(answer: Answer) -> bool:
    return answer is not None and answer[0] not in (0, OUT_OF_RESOURCES)


def loads_rightly(file: bytes, ranges: str, answer: Answer) -> bool:
    return answer is not None and answer[0] == 0 and not wrong_ranges(file, ranges, answer)


def fault_of(file: bytes, refusal: str | None, answer: Answer) -> str | None:
    """`refusal` is why the ported loader should refuse the file, if it should."""
    if answer is None:
        return "STOPPED THE MACHINE"
    if answer[0] == 0:
        return f"LOADED DESPITE {refusal}" if refusal else None if loads_rightly(file, ALL_RANGES, answer) else "LOADED WRONG BYTES"
    lacks_memory = answer[0] == OUT_OF_RESOURCES and not is_small(file)
    return None if refusal or lacks_memory else f"REFUSED WITHOUT CAUSE, WITH {answer[0]:#x}"


def difference(trial: Trial, refusal: str | None, stock_loads: bool | None, ported_loads: bool) -> tuple[str, str]:
    """How the two loaders differ, and the words by which the manual names the reason. `stock_loads` is None if stock was spared it."""
    if ported_loads and not stock_loads:
        return "only the ported one loads", next(iter(trial.errors), "FOR NO KNOWN REASON")
    if stock_loads and not ported_loads:
        return "only stock loads", refusal or "memory"
    return "both load" if ported_loads else "both refuse" if stock_loads is False else "refused, and unsafe to give to stock", ""


def compare_loads(name: str, adapter: Adapter, out: Path, mutants: int, short: bool) -> Counter[str]:
    """A fault is in capitals."""
    stock = next(loader for loader in LOADERS if (loader.profile, loader.machine) == (name, "x64"))
    manual = (ROOT / "adapters" / name / "README.md").read_text()
    files = files_for(stock, mutants, short)
    trials = judged(stock, files)
    tried = [trial.file for trial in trials if trial.is_worth_trying()]
    stock_answers = dict(zip(tried, ask(stock, [load_request(file, ranges_of(file, name)) for file in tried])))
    with tempfile.NamedTemporaryFile() as console:
        answers = ask(ported_loader(stock, out, Path(console.name)), [load_request(file, ranges_of(file, ALL_RANGES)) for file in files])
        unnamed = sum(map(is_refusal, answers)) - console.read().count(b"pegate: refused: ")
    tally: Counter[str] = Counter()
    for trial, error, answer in zip(trials, first_uefi_errors(files), answers):
        refusal = error or adapter.own_refusal(trial.file)
        stock_loads = loads_rightly(trial.file, name, stock_answers[trial.file]) if trial.file in stock_answers else None
        how, why = difference(trial, refusal, stock_loads, answer is not None and answer[0] == 0)
        is_explained = why in manual or (why == error and "Any error under `uefi`" in manual)
        result = fault_of(trial.file, refusal, answer) or f"{'' if is_explained else 'NOT IN THE MANUAL: '}{how}: {why}"
        unnamed -= refusal in adapter.SILENT_REFUSALS and is_refusal(answer)
        tally[result.removesuffix(": ")] += 1
        if result[0].isupper() and tally[result] <= 3:
            (path := BUILD / f"disagreements/ported-{name}-{zlib.crc32(trial.file):08x}.efi").write_bytes(trial.file)
            print(f"{path.relative_to(ROOT)}: {result}", flush=True)
    return tally + Counter({"REFUSED WITHOUT A WORD ON THE CONSOLE": unnamed})
