"""Times contestants in turn, and prints the results as rows of a Markdown table."""
import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lib.bench_works import Timer

# Long enough to hide the clock's grain and a cold start, short enough that neighbours share the machine's mood.
TURN_SECONDS = 0.04


def duration(seconds: float) -> str:
    unit, scale = next((pair for pair in [("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)] if seconds >= pair[1]), ("ns", 1e-9))
    return f"{figure(seconds / scale)} {unit}"


def figure(value: float) -> str:
    """Two or three significant digits, and never an exponent."""
    return f"{value:.{max(0, (2 if value >= 1 else 1) - math.floor(math.log10(value)))}f}"


def heading(*columns: str) -> None:
    print()
    row(*columns)
    print("|-" * len(columns) + "|")


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def ratio(ours: Sequence[float], theirs: Sequence[float], target: float | None) -> str:
    """Pairs the times round by round, so that a slow spell of the machine cancels out."""
    ratios = [mine / other for mine, other in zip(ours, theirs)]
    low, median, high = statistics.quantiles(ratios, n=4, method="inclusive")
    return f"{figure(median)} ({figure(low)}–{figure(high)}){' **missed**' if target is not None and median > target else ''}"


class Targets(NamedTuple):
    """The most that each build's ratio should be."""
    static: float | None
    lto: float | None = None

    def label(self) -> str:
        named = [(name, most) for name, most in (("static", self.static), ("LTO", self.lto)) if most is not None]
        if self.static is not None and self.lto in (None, self.static):
            return f"≤ {self.static:.3g}"
        return ", ".join(f"≤ {most:.3g} {name}" for name, most in named)


@dataclass
class Race:
    rounds: int  # 0 to time nothing

    def times(self, timers: Sequence[Timer]) -> list[list[float]]:
        """For each timer, the seconds of one pass in each round. Each round starts with another timer."""
        passes = [math.ceil(TURN_SECONDS / max(min(timer(1), timer(1)), 1e-6)) for timer in timers]
        times: list[list[float]] = [[] for _ in timers]
        for turn in range(self.rounds * len(timers)):
            index = (turn + turn // len(timers)) % len(timers)
            times[index].append(timers[index](passes[index]) / passes[index])
        return times

    def compare(self, work: str, peer: str, files: int, theirs: Timer, ours: Sequence[Timer], target: Targets | None = None) -> None:
        """`ours` is the static build, and then the LTO build if there is one."""
        if self.rounds == 0:
            print(f"{work}, beside {peer}: ok (files: {files})")
            return
        peer_times, *our_times = self.times([theirs, *ours])
        target = target or Targets(None)
        ratios = [ratio(times, peer_times, most) for times, most in zip(our_times, target)] + [""]
        row(work, peer, str(files), duration(statistics.median(peer_times) / files), duration(statistics.median(our_times[0]) / files),
            ratios[0], ratios[1], target.label())
