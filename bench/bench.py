#!/usr/bin/env python3
"""Runs a benchmark set through the real command, checks every plan, and prints totals against the best known."""

import argparse
import shlex

import command_line
from scores import Row, describe, has_reference, total
from sets import SETS
from versus import compare


def print_summary(by_seed: dict[int, list[Row]], slack: float) -> None:
    print()
    for seed, rows in by_seed.items():
        for group in dict.fromkeys(case.group for case, _ in rows):
            print(f"seed {seed} {group}".strip() + ": " + total([row for row in rows if row[0].group == group], slack))
    for runs in zip(*by_seed.values()):
        if len(runs) > 1 and not has_reference(runs[0][0]):
            values, fleets = [result.value for _, result in runs], [result.vehicles for _, result in runs]
            print(f"{runs[0][0].name}: {min(values):.2f} to {max(values):.2f}, a spread of "
                  f"{100 * (max(values) / min(values) - 1):.2f}%, with {min(fleets)} to {max(fleets)} vehicles")
    results = [result for rows in by_seed.values() for _, result in rows]
    firsts = [result.first_complete for result in results if result.first_complete is not None]
    print(f"at most {max(result.wall for result in results):.2f} s of wall time and "
          f"{max(result.megabytes for result in results):.0f} MB in one process"
          + (f"; a complete plan after at most {max(firsts):.2f} s of search" if firsts else ""))


def parse_arguments() -> argparse.Namespace:
    parser = command_line.parser(__doc__)
    parser.add_argument("set", choices=SETS)
    parser.add_argument("--peer", type=shlex.split, help="a command that prints a plan, to run beside one island")
    parser.add_argument("--peer-times", type=float, default=1, help="the peer gets this many times our budget")
    return parser.parse_args()


def run() -> None:
    arguments = parse_arguments()
    chosen = SETS[arguments.set]
    cases = command_line.chosen_cases(arguments, chosen.load(arguments.data))
    if arguments.peer:
        compare(arguments, cases)
        return
    runner = command_line.runner(arguments, arguments.set, arguments.time or chosen.time)
    print(f"{arguments.set}: {' '.join(runner.settings)}; references in brackets; checked by ampelago check"
          + (f" and {runner.verifier.name}" if runner.verifier else ""))
    by_seed: dict[int, list[Row]] = {seed: [] for seed in arguments.seeds}
    for seed, rows in by_seed.items():
        for case in cases:
            rows.append((case, runner.result(case, seed)))
            print(describe(case, seed, rows[-1][1], chosen.slack), flush=True)
    print_summary(by_seed, chosen.slack)


if __name__ == "__main__":
    command_line.main(run)
