"""One island beside another solver, each on a core of its own."""

import argparse
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from statistics import mean

import command_line
from peer import Peer
from runs import Result, RunFailed
from scores import Row, describe, points, total
from sets import SETS, Case

OWN_NAME = "Ampelago"


def side_by_side(arguments: argparse.Namespace, cases: list[Case], time: str) -> dict[str, list[Row]]:
    cores = sorted(os.sched_getaffinity(0))
    if len(cores) < 2:
        raise RunFailed("a comparison needs two cores")
    own = replace(command_line.runner(arguments, arguments.set, time, islands="1"), core=cores[0])
    peer = Peer(arguments.peer, command_line.seconds(time) * arguments.peer_times, replace(own, core=cores[-1]))
    rows: dict[str, list[Row]] = {OWN_NAME: [], peer.name: []}
    print(f"\n{OWN_NAME} for {time}, {peer.name} for {peer.seconds:g}s")
    with ThreadPoolExecutor() as threads:
        for seed in arguments.seeds:
            for case in cases:
                theirs = threads.submit(peer.result, case, seed)
                for name, result in zip(rows, (own.result(case, seed), theirs.result())):
                    rows[name].append((case, result))
                    print(f"{name:<10}", describe(case, seed, result, SETS[arguments.set].slack), flush=True)
    return rows


def speed(result: Result) -> float:
    return result.iterations / result.wall


def print_verdict(rows: dict[str, list[Row]], slack: float) -> None:
    for name, own in rows.items():
        print(f"{name}: {total(own, slack)}; {mean(points(*row) for row in own):.3f} points")
    pairs = list(zip(*rows.values()))
    leads = [points(*theirs) - points(*ours) for ours, theirs in pairs]
    print(f"{OWN_NAME} is ahead in {sum(lead > 1e-6 for lead in leads)} "
          f"and behind in {sum(lead < -1e-6 for lead in leads)}")
    if all(theirs[1].iterations for _, theirs in pairs):
        ratios = [speed(ours[1]) / speed(theirs[1]) for ours, theirs in pairs]
        print(f"it does {mean(ratios):.2f} times the iterations a second, from {min(ratios):.2f} to {max(ratios):.2f}")


def compare(arguments: argparse.Namespace, cases: list[Case]) -> None:
    """With several times, also draws each solver's gap against them."""
    if not all(case.reference for case in cases):
        raise RunFailed(f"{arguments.set} has no distances or costs to compare with; choose another SET")
    times = (arguments.time or SETS[arguments.set].time).split(",")
    curves: dict[str, list[tuple[float, float]]] = {}
    for time in times:
        rows = side_by_side(arguments, cases, time)
        print_verdict(rows, SETS[arguments.set].slack)
        for (name, own), factor in zip(rows.items(), (1, arguments.peer_times)):
            curves.setdefault(name, []).append((command_line.seconds(time) * factor, mean(points(*row) for row in own)))
    if len(times) > 1:
        from plot import draw_gaps  # only this needs Matplotlib
        path = arguments.results / f"{arguments.set}.svg"
        draw_gaps(curves, f"{arguments.set}: {len(cases)} instances, one core each", "budget in seconds", path)
        print(f"\nThe plot is in {path}")
