"""Gives the Secure Boot combinations to a loader, without pegate and with it."""
import tempfile
from collections import Counter
from pathlib import Path

from common.machines import stock_build
from lib.firmware import PC, Loader, ask, debian_file, load_request
from lib.secure_boot_rounds import VARIABLES, Machine, Platform, Round, loader_admits, rounds_for

OUTCOMES = {(True, True): "both admit", (False, False): "both deny", (False, True): "ONLY THE PORTED ONE ADMITS",
            (None, False): "stock stops the machine, and the ported one denies"}
Admissions = list[list[bool | None]]  # None where the machine stopped


def by_ovmf_or_shim(platform: Platform, rounds: list[Round]) -> Admissions:
    with tempfile.TemporaryDirectory() as scratch:
        return [list(each) for each in loader_admits(Path(scratch), platform, rounds)]


def u_boot_round(loader: Loader, each: Round) -> list[bool | None]:
    """U-Boot keeps no keys over a restart, so they are enrolled again after each image that stops it."""
    machine = Machine()
    settings = [*machine.enrol(), *(machine.set(name, *VARIABLES[name][:2], lists) for name, lists in each.variables.items() if lists)]
    admitted: list[bool | None] = []
    while left := list(each.images.values())[len(admitted):]:
        answers = ask(loader, [*settings, *(load_request(image, []) for image in left)], restarts=False)
        if answers[:len(settings)] != [[0]] * len(settings):
            raise SystemExit(f"U-Boot refused a variable of the set {each.name}: {answers[:len(settings)]}")
        admitted += [None if answer is None else answer[0] == 0 for answer in answers[len(settings):]]
    return admitted


def stock_and_ported(name: str, out: Path, rounds: list[Round]) -> list[Admissions]:
    if name == "u-boot":  # Debian's own build has no Secure Boot.
        loaders = [Loader(name, "x64", [*PC, "-bios", str(folder / "u-boot.rom")]) for folder in (stock_build(name, out), out)]
        return [[u_boot_round(loader, each) for each in rounds] for loader in loaders]
    platforms = ([Platform(shim=debian_file("shimx64.efi")), Platform(shim=out / "shimx64.efi")] if name == "shim" else
                 [Platform(), Platform(out / "OVMF_CODE.fd", out / "OVMF_VARS.fd")])
    return [by_ovmf_or_shim(platform, rounds) for platform in platforms]


def outcome(image: str, by_stock: bool | None, by_ported: bool | None, manual: str) -> str:
    if (image, by_stock, by_ported) == ("unloadable", False, True):
        return "stock cannot load a soundly signed file: edk2-resource-directory"
    if (by_stock, by_ported) != (True, False):
        return OUTCOMES.get((by_stock, by_ported), "A MACHINE STOPPED") if by_ported is not None else "THE PORTED ONE STOPPED"
    case = "a mutated certificate table" if image.startswith("mutant-") else f"`{image}`"
    return f"{'' if case in manual else 'NOT IN THE MANUAL: '}only stock admits {case}"


def compare_secure_boot(name: str, out: Path, manual: str, short: bool) -> Counter[str]:
    """A fault is in capitals."""
    rounds = rounds_for(name == "shim", short, 30 if short else 100, seed=1)[:4 if short and name == "u-boot" else None]
    tally: Counter[str] = Counter()
    for each, *answers in zip(rounds, *stock_and_ported(name, out, rounds)):
        for image, by_stock, by_ported in zip(each.images, *answers):
            tally[result := outcome(image, by_stock, by_ported, manual)] += 1
            if result[0].isupper() and tally[result] <= 3:
                print(f"{result}: {image} under {each.name}", flush=True)
    return tally
