"""`make soak`: runs seeds side by side, and shrinks those that fail. See docs/simulation.md."""

import argparse
import gc
import shlex
import time
from collections import Counter, deque
from collections.abc import Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from itertools import count, islice
from multiprocessing import get_context
from random import Random

from clearday.simulation.truth import MAX_DAYS, Luck, Mishap, live, season_of
from clearday.warehouse import Warehouse
from tests.soak.running import Fault, Outcome, runs_of, soak
from tests.soak.shrinking import shortest
from tests.soak.warehouses import copy_of, server

gc.set_threshold(200_000, 20, 20)  # as the command does


def main() -> int:
    options = _options()
    started, total, seeds_run = time.monotonic(), Outcome(), 0
    with server() as template:
        for seeds, outcome in _outcomes(template, options):
            seeds_run += len(seeds)
            total.faults += outcome.faults
            total.tally += outcome.tally
            total.mishaps += outcome.mishaps
            print(
                f"{len(seeds)} seeds from {seeds[0]}, around {season_of(seeds[0], 1).name}: "
                f"{len(outcome.faults)} faults, after {time.monotonic() - started:.0f} s",
                *_first_of_each_seed_and_check(outcome.faults),
                sep="\n  ",
                flush=True,
            )
        _print_counts("Mishaps that fell", total.mishaps)
        _print_counts("Checked, over all runs", total.tally)
        firsts = _first_of_each_seed_and_check(total.faults)
        for fault in [fault for fault in firsts if fault.seed is not None][: options.shrink]:
            print(_shrunk(template, fault, options.days), flush=True)
    failing = len({fault.seed for fault in total.faults} - {None})
    print(
        f"{seeds_run} seeds of {options.days} days: {len(total.faults)} faults, in {failing} seeds."
    )
    return 1 if total.faults else 0


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="make soak ARGS=", description=__doc__)
    add = parser.add_argument
    add("--seeds", type=int, default=200, help="how many")
    add("--minutes", type=float, help="instead: start new seeds for this long")
    add("--first", type=int, default=0, help="the first seed")
    add("--step", type=int, default=1, help="from one seed to the next; 4 keeps to one season")
    add("--days", type=int, default=20, choices=range(2, MAX_DAYS + 1), metavar="DAYS")
    add("--together", type=int, default=25, help="seeds in one warehouse")
    add("--jobs", type=int, default=2, help="warehouses at a time")
    add("--rebuilds", type=int, default=2, help="runs to compare with a full rebuild")
    add("--shrink", type=int, default=1, help="faults to shrink")
    add("--only", nargs="*", type=lambda text: Mishap(*text.split("@")), help="mishaps to keep")
    add("--runs", nargs="+", type=int, help="runs to make; the others' files wait for them")
    return parser.parse_args()


def _outcomes(
    template: Warehouse, options: argparse.Namespace
) -> Iterator[tuple[list[int], Outcome]]:
    deadline = time.monotonic() + 60 * (options.minutes or float("inf"))
    running: deque[tuple[list[int], Future[Outcome]]] = deque()
    with ProcessPoolExecutor(options.jobs, get_context("spawn")) as pool:
        for seeds in _batches(options):
            if time.monotonic() > deadline:
                break
            running.append((seeds, pool.submit(_soak_batch, template, seeds, options)))
            if len(running) > options.jobs:
                seeds, future = running.popleft()
                yield seeds, future.result()
        for seeds, future in running:
            yield seeds, future.result()


def _batches(options: argparse.Namespace) -> Iterator[list[int]]:
    """The seeds of each are of one season."""
    waiting: dict[str, list[int]] = {}
    for seed in islice(
        count(options.first, options.step), None if options.minutes else options.seeds
    ):
        season = season_of(seed, 1).name
        waiting.setdefault(season, []).append(seed)
        if len(waiting[season]) == options.together:
            yield waiting.pop(season)
    yield from waiting.values()


def _soak_batch(template: Warehouse, seeds: list[int], options: argparse.Namespace) -> Outcome:
    last, earlier = options.days, Random(seeds[0]).sample(range(options.days), options.days)
    with copy_of(template) as warehouse:
        return soak(
            warehouse,
            [Luck(seed, options.only) for seed in seeds],
            options.days,
            only_runs=options.runs,
            rebuild_after=[last, *earlier][: options.rebuilds],
        )


def _first_of_each_seed_and_check(faults: list[Fault]) -> list[Fault]:
    firsts: dict[object, Fault] = {}
    for fault in faults:
        firsts.setdefault((fault.seed, fault.check) if fault.seed is not None else fault, fault)
    return sorted(firsts.values(), key=lambda fault: (fault.check, fault.run))


def _shrunk(template: Warehouse, fault: Fault, days: int) -> str:
    """Alone, and in a single run if that is enough to show it."""
    assert fault.seed is not None
    seed, season = fault.seed, season_of(fault.seed, days)

    def faults(mishaps: list[Mishap], runs: list[int]) -> list[Fault]:
        with copy_of(template) as warehouse:
            outcome = soak(warehouse, [Luck(seed, mishaps)], days, only_runs=runs)
        return [each for each in outcome.faults if each[:4] == fault[:4]]

    live(season, luck := Luck(seed))
    for runs in [fault.run], list(range(fault.run + 1)):
        if faults(luck.fallen, runs):
            break
    else:
        return f"\nSeed {seed} fails {fault.check} only beside the others of its warehouse."
    mishaps = shortest(luck.fallen, lambda some: bool(faults(some, runs)))
    words = ["--first", seed, "--seeds", 1, "--days", days, "--shrink", 0, "--runs", *runs]
    return "\n  ".join(
        [
            f"\nSeed {seed}, around {season.name}, at {runs_of(season)[fault.run].at}:",
            *(f"{each.subject} {each.text}" for each in faults(mishaps, runs)),
            f"Mishaps: {', '.join(map(str, mishaps)) or 'none'}",
            f"make soak ARGS={shlex.quote(' '.join(map(str, [*words, '--only', *mishaps])))}",
        ]
    )


def _print_counts(title: str, counts: Counter[str]) -> None:
    print(f"\n{title}:")
    for name, number in sorted(counts.items()):
        print(f"{number:10,}  {name}")
    print()
