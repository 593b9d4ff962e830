#!/usr/bin/env python3
"""Measures what a pool gains from its islands, with time counted in iterations, so that few cores are enough.

Each island has time for so many iterations, whether it uses them or waits. The merges' processor seconds are taken from
that time too, at the rate that the islands had in the same run."""

import argparse
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

import command_line
from plot import draw_gaps
from runs import Result
from sets import SETS, Case

# A cooperating run first asks for this share of its iterations, which leaves the rest for waiting and merging.
FIRST_SHARE = 0.97


@dataclass(frozen=True)
class Variant:
    """Written as 16 for so many islands, 16:none for independent ones, and 1x16 for one with 16 times the time."""

    name: str
    islands: int
    times: int
    cooperation: str

    @staticmethod
    def parse(name: str) -> "Variant":
        size, _, cooperation = name.partition(":")
        islands, _, times = size.partition("x")
        return Variant(name, int(islands), int(times or 1), cooperation or "full")


def time_taken(result: Result, islands: int) -> float:
    """In iterations of one island."""
    rate = result.iterations / (result.processor - result.merge_seconds)
    return result.elapsed_iterations + result.merge_seconds * rate / islands


def run_in_time(arguments: argparse.Namespace, case: Case, seed: int, variant: Variant) -> Result:
    """A run that has taken longer than it may is made again with fewer iterations."""
    allowed = arguments.iterations * variant.times
    asked = allowed if variant.cooperation == "none" else int(FIRST_SHARE * allowed)
    while True:
        options = ("--iterations", str(asked), "--cooperation", variant.cooperation)
        result = command_line.runner(arguments, "islands", "", options, str(variant.islands)).result(case, seed)
        taken = time_taken(result, variant.islands)
        if taken <= allowed:
            return result
        asked = int(0.99 * asked * allowed / taken)


def print_row(label: str, cells: list[str]) -> None:
    print(f"{label:<24}" + "".join(f"{cell:>12}" for cell in cells), flush=True)


def gaps(case: Case, runs: list[list[Result]]) -> list[float]:
    """In percent, of each variant. Without a known value, they are to the best of these runs."""
    best = case.reference or min(result.value for results in runs for result in results)
    return [100 * (mean(result.value for result in results) / best - 1) for results in runs]


def plot(variants: list[Variant], means: list[float], title: str, path: Path) -> None:
    curves: dict[str, list[tuple[float, float]]] = {}
    for variant, gap in zip(variants, means):
        name = ("independent" if variant.cooperation == "none"
                else "one island with their time" if variant.times > 1 else "cooperating")
        curves.setdefault(name, []).append((variant.islands * variant.times, gap))
    draw_gaps({name: sorted(curve) for name, curve in curves.items()}, title, "islands", path)
    print(f"The plot is in {path}")


def run() -> None:
    parser = command_line.parser(__doc__)
    parser.add_argument("set", choices=SETS)
    parser.add_argument("--iterations", type=int, default=250_000)
    parser.add_argument("--variants", default="16,16:none,1x16",
                        type=lambda text: [Variant.parse(name) for name in text.split(",")])
    arguments = parser.parse_args()
    variants, cases = arguments.variants, command_line.chosen_cases(arguments, SETS[arguments.set].load(arguments.data))
    print_row("gap in %", [variant.name for variant in variants])
    table, everything = [], []
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as cores:
        pending = [[[cores.submit(run_in_time, arguments, case, seed, variant) for seed in arguments.seeds]
                    for variant in variants] for case in cases]
        for case, futures in zip(cases, pending):
            everything.append([[future.result() for future in of_variant] for of_variant in futures])
            table.append(gaps(case, everything[-1]))
            print_row(case.path.stem, [f"{gap:.2f}" for gap in table[-1]])
    means = [mean(column) for column in zip(*table)]
    by_variant = [[result for results in column for result in results] for column in zip(*everything)]
    print_row("mean", [f"{gap:.3f}" for gap in means])
    print_row("least time used", [f"{min(result.busy for result in results):.1%}" for results in by_variant])
    print_row("processor seconds", [f"{mean(result.processor for result in results):.1f}" for results in by_variant])
    print_row("of those, merging", [f"{mean(one.merge_seconds for one in results):.1f}" for results in by_variant])
    plot(variants, means, arguments.set, arguments.results / f"islands-{arguments.set}.svg")


if __name__ == "__main__":
    command_line.main(run)
