"""The laws of `verify`, as seeded properties. With PEGATE_THOROUGH=1 every allocation fails in turn, and not only a sample."""
import os
import re
import subprocess
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from random import Random

import pytest
from command import BUILD, PEGATE, records
from revocation_test import CASES, IMAGES, KEYS, REVOCATIONS, both_loaders, in_scratch, machine, variable  # noqa: F401

from lib.authenticode import Signing, signed
from lib.secure_boot_cases import SBAT, program

FAILING_MALLOC = BUILD / "tests/libfailing_malloc.so"
SAMPLED_FAILURES = 150


def write(images):
    Path("images").mkdir()
    for name, image in images.items():
        Path("images", name).write_bytes(image)


def verified(command):
    paths = sorted(Path("images").iterdir())
    answers = records(*command, *paths, status=(0, 1))
    assert len(answers) == len(paths)
    return {Path(answer["path"]).name for answer in answers if answer["verified"]}


@cache
def reworked_images():
    random = Random(1)
    return {f"reworked-{number}": REVOCATIONS.reworked(random) for number in range(200)}


@both_loaders
@pytest.mark.parametrize("seed", range(4))
def test_adding_a_revocation_never_admits_a_file(loader, seed):
    random = Random(seed)
    small = {name: image for name, image in {**CASES.images, **IMAGES, **reworked_images()}.items() if len(image) < 8000}
    write({**{name: small[name] for name in random.sample(sorted(small), 100)}, "chained": IMAGES["chained"],
           **{f"generation-{number}": signed(program(SBAT % number), Signing(KEYS["root"])) for number in range(2, 9)}})
    lists = sorted(name for name in REVOCATIONS.lists if name != "require-nx" and not name.endswith("-text"))
    db = "+".join(["root", *random.sample(["other", "middle", "leaf", "twin", "file-sha256", "under-short"], 2)])
    denying, level = {"dbx": "none", **({"MokListXRT": "none"} if loader == "shim" else {})}, 2
    admitted = first = verified(machine(loader, db=db, **denying))
    assert "chained" in first
    for added in [*random.sample(lists, 7), "root", "file-sha256"]:
        name = random.choice(sorted(denying))
        denying[name] = "+".join(random.sample([denying[name], added], 2))
        level += random.randrange(2)
        variable("SbatLevelRT", b"sbat,1,2030\ngrub,%d\n" % level)
        before, admitted = admitted, verified(machine(loader, **denying))
        assert admitted <= before, (db, denying, level)
    assert "chained" not in admitted


def test_raising_the_sbat_level_never_admits_a_file():
    random, level = Random(1), {"sbat": 1, "grub": 1, "unused": 1}
    write({str(number): signed(program(SBAT % number), Signing(KEYS["root"])) for number in range(1, 30)})
    command = machine("shim", db="root")
    admitted = verified(command)
    assert "29" in admitted
    while level["grub"] < 30:
        level[random.choice(["grub", "grub", "unused"])] += random.randint(1, 4)
        variable(random.choice(["SbatLevel", "SbatLevelRT"]), "".join(f"{name},{number}\n" for name, number in level.items()).encode())
        before, admitted = admitted, verified(command)
        assert admitted <= before and all(int(name) >= level["grub"] for name in admitted), level
    assert not admitted


# In each pair, the certificates that link leaf to the forbidden one are in db, or are needed to reach it.
FORBIDDEN = {"root": "leaf middle root", "middle": "leaf middle root", "leaf": "leaf middle", "leaf+middle": "root", "root+other": "leaf"}
# shim ignores the hashes of certificates, and lets a file's hash outweigh a forbidden signature.
FORBIDDEN_BY_FIRMWARE = {"root": "hash-of-leaf hash-of-middle hash-of-root", "middle": "hash-of-middle", "file-sha256": "leaf"}


@pytest.mark.parametrize("loader, db, forbidden", [*(("firmware", *pair) for pair in FORBIDDEN_BY_FIRMWARE.items()),
                                                   *((loader, *pair) for loader in ("firmware", "shim") for pair in FORBIDDEN.items())])
def test_changing_unsigned_parts_never_admits_a_forbidden_signer(loader, db, forbidden):
    write({"chained": IMAGES["chained"], **reworked_images()})
    unrevoked = verified(machine(loader, db=db, dbx="modules"))
    assert "chained" in unrevoked and len(unrevoked) > 20
    for turn, lists in enumerate(forbidden.split()):
        name = "MokListXRT" if loader == "shim" and turn % 2 else "dbx"
        assert verified(machine(loader, **{"dbx": "none", "MokListXRT": "none", name: lists})) == set(), (name, lists)


def with_failure(command, number):
    environment = {**os.environ, "LD_PRELOAD": str(FAILING_MALLOC), "FAILING_ALLOCATION": str(number)}
    return subprocess.run([PEGATE, *command, "--json", "image"], env=environment, capture_output=True, timeout=120)


@pytest.mark.parametrize("loader, db, name, contents", [
    ("firmware", "root", "dbx", KEYS["leaf"].pem), ("firmware", "middle", "dbx", REVOCATIONS.joined("other+root")),
    ("firmware", "root", "dbx", REVOCATIONS.lists["hash-of-middle"]), ("shim", "root", "MokListXRT", REVOCATIONS.lists["middle"]),
    ("shim", "root", "dbx", REVOCATIONS.lists["file-sha256"]), ("shim", "root", "SbatLevelRT", b"sbat,1,2030\ngrub,100\n")],
    ids=["signer", "above-db", "certificate-hash", "mokx", "file-hash", "sbat"])
def test_a_failed_allocation_never_admits_a_revoked_file(loader, db, name, contents):
    if not FAILING_MALLOC.exists() or re.search(rb"__[amt]san_init", Path(PEGATE).read_bytes()):
        pytest.skip("SKIPPED: failing_malloc needs Linux, and a build whose allocator is not a sanitizer's")
    Path("image").write_bytes(IMAGES["chained"])
    command = machine(loader, db=db)
    assert with_failure(command, 0).returncode == 0
    if contents.startswith(b"-----"):
        Path("revoked.pem").write_bytes(contents)
        command.append("--dbx=revoked.pem")
    else:
        variable(name, contents)
    undisturbed = with_failure(command, 0)
    assert undisturbed.returncode == 1
    numbers = range(1, int(re.search(rb"allocations: (\d+)", undisturbed.stderr)[1]) + 1)
    if os.environ.get("PEGATE_THOROUGH") != "1":
        # The first allocations are the command's own, most of the rest start OpenSSL, and the last reach the verdict.
        random = Random(1)
        numbers = sorted({*numbers[:20], *random.sample(numbers, 30), *random.sample(numbers[-2000:], SAMPLED_FAILURES)})
    with ThreadPoolExecutor(2) as pool:
        results = dict(zip(numbers, pool.map(lambda number: with_failure(command, number), numbers)))
    print(f"{len(results)} failures; exit statuses: {dict(Counter(result.returncode for result in results.values()))}")
    assert [number for number, result in results.items() if result.returncode == 0 or re.search(rb'"verified": ?true', result.stdout)] == []
    assert {number: result.returncode for number, result in results.items() if result.returncode not in (1, 2)} == {}
    assert any(result.returncode == 2 and b"memory" in result.stderr for result in results.values())
