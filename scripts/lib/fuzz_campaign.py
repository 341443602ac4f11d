"""Runs several fuzzers side by side, and reports what they found."""
import argparse
import shlex
import shutil
import sys
import time

from lib.fuzzing import Run, runnable
from lib.project import CORES


def parse_with_run_options(parser: argparse.ArgumentParser) -> argparse.Namespace:
    """Adds the options that every campaign has to those of `parser`."""
    parser.add_argument("--time", type=int, default=60, metavar="SECONDS", help="for each fuzzer (default: 60)")
    parser.add_argument("--runs", type=int, help="stop after this many inputs instead; a slow harness after fewer")
    parser.add_argument("--engine", choices=["libfuzzer", "afl"], default="libfuzzer")
    parser.add_argument("--sanitizer", choices=["asan", "msan", "m32"], default="asan", help="asan and m32 include UBSan")
    parser.add_argument("--jobs", type=int, default=CORES, help="how many processes run at once")
    parser.add_argument("--seed", type=int, help="a repeatable run: only the committed corpus goes in, and nothing is kept")
    options = parser.parse_args()
    if options.engine == "afl" and options.sanitizer != "asan":
        parser.error("AFL++ is built only with asan")
    if any(number is not None and number < 1 for number in (options.time, options.jobs, options.runs, options.seed)):
        parser.error("numbers must be 1 or more")
    return options


def run_all(runs: list[Run], jobs: int) -> None:
    waiting, active, shown = list(runs), list[Run](), time.monotonic()
    try:
        while waiting or active:
            while waiting and len(active) < jobs:
                waiting[0].start()
                active.append(waiting.pop(0))
            time.sleep(0.2)
            active = [run for run in active if run.running()]
            if active and time.monotonic() - shown > (1 if sys.stderr.isatty() else 30):
                shown = time.monotonic()
                line = "; ".join(f"{run.harness} {run.elapsed:.0f} s, {run.statistics()[0]:,} inputs" for run in active)
                print(f"{line}; {len(waiting)} waiting", end="\033[K\r" if sys.stderr.isatty() else "\n", file=sys.stderr)
    except KeyboardInterrupt:
        for run in active:
            run.process.terminate()
            run.wait()
        runs[:] = [run for run in runs if run not in waiting]
    print("\033[K" if sys.stderr.isatty() else "", end="", file=sys.stderr, flush=True)


def summarise(runs: list[Run]) -> int:
    status = 0
    print(f"{'harness':16} {'engine':10} {'build':6} {'seconds':>7} {'CPU s':>6} {'inputs':>13} {'per CPU s':>10} {'edges':>6} findings")
    for run in runs:
        inputs, edges = run.statistics()
        print(f"{run.harness:16} {run.engine:10} {run.sanitizer:6} {run.elapsed:7.0f} {run.cpu_seconds:6.0f} {inputs:13,} "
              f"{inputs / max(run.cpu_seconds, 0.1):10,.0f} {edges:6} {len(run.findings())}")
    for run in runs:
        run.keep_afl_queue()
        if run.findings():
            print(f"\n{run.harness} found a fault (log: {run.log}). To reproduce it:")
            print("  " + shlex.join([*runnable(run.program()), str(run.findings()[0])]))
            status = max(status, 1)
        elif run.engine_failed():
            print(f"\n{run.harness}: the engine failed; see {run.log}")
            status = 2
        else:
            shutil.rmtree(run.folder)
    return status
