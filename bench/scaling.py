#!/usr/bin/env python3
"""Measures what more time brings, and more workers on a problem that is large enough to be divided."""

import argparse
from pathlib import Path
from typing import Any

from crowd import measure_crowd
from pool import running_pool

SHARE_OF_TIME = 0.6

Entry = dict[str, Any]


def value(search: Entry, entry: Entry) -> float:
    return float(entry["cost" if search["settings"]["objective"] == "cost" else "distance"])


def final_value(search: Entry) -> float:
    return value(search, search["history"][-1])


def first_reaching(search: Entry, goal: float) -> Entry | None:
    return next((entry for entry in search["history"] if not entry["unassigned"] and value(search, entry) <= goal),
                None)


def search_on_workers(problem: Path, workers: int, seconds: float, seed: int) -> Entry:
    with running_pool() as pool:
        for _ in range(workers):
            pool.add_worker(1)
        pool.ask("submit", str(problem), "--time", f"{seconds}s", "--seed", str(seed), "--wait")
        search: Entry = pool.ask("result", "last")["search"]
        return search


def measure_workers(problem: Path, seconds: float, seed: int) -> None:
    """The search cools over its budget, so the two workers are given the shorter one."""
    one = search_on_workers(problem, 1, seconds, seed)
    goal = final_value(one)
    two = search_on_workers(problem, 2, SHARE_OF_TIME * seconds, seed)
    reached = first_reaching(two, goal)
    print(f"one worker: {goal:.1f} in {seconds:g} s; two: {final_value(two):.1f} in {SHARE_OF_TIME * seconds:g} s, "
          + (f"and the first one's value in {reached['seconds'] / seconds:.0%} of its time" if reached
             else "which does not reach it"))
    print(f"two do {two['iterations'] / one['iterations'] / SHARE_OF_TIME:.2f} times the iterations a second")


def measure_night(problem: Path, seconds: float, seed: int) -> None:
    """How good the plan of a long job is before it has ended."""
    search = search_on_workers(problem, 2, seconds, seed)
    for share in (1 / 8, 1 / 4, 1 / 2, 3 / 4, 1):
        by_then = [entry for entry in search["history"] if share == 1 or entry["seconds"] <= share * seconds]
        print(f"{value(search, by_then[-1]):.1f} after {share * seconds:g} s")


def measure_extension(problem: Path, seconds: float, seed: int) -> None:
    """A job that has ended is given the same time again, and then twice that."""
    with running_pool() as pool:
        pool.add_worker(2)
        pool.ask("submit", str(problem), "--time", f"{seconds}s", "--seed", str(seed))
        for more in (0, seconds, 2 * seconds):
            if more:
                pool.ask("extend", "last", "--time", f"{more}s")
            job = pool.ask("wait", "last")
            print(f"{final_value(pool.ask('result', 'last')['search']):.1f} after {job['seconds']:.0f} s", flush=True)


MEASURES = {"workers": measure_workers, "night": measure_night, "extension": measure_extension,
            "crowd": measure_crowd}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", choices=MEASURES)
    parser.add_argument("problem", type=Path)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    MEASURES[arguments.measure](arguments.problem.resolve(strict=True), arguments.seconds, arguments.seed)
