#!/usr/bin/env python3
"""Measures what migration, merging and the portfolio each add, by running the variants side by side."""

import re
from pathlib import Path
from statistics import mean

import command_line
from runs import Result
from scores import points
from sets import SETS, Case

VARIANTS = {
    "independent": ("--cooperation", "none"),
    "migration": ("--cooperation", "migration"),
    "and merging": (),
    "one strategy": ("--strategy", "strings"),
}
# The set, a pattern on its cases' names, and the time for a run.
SAMPLE = [
    ("evrptw", r"^(r103|r108|r112|r204|r211|rc102|rc106|rc203|rc205)_21.txt --recharge partial", "10s"),
    ("homberger", r"^(R1_10_1|RC2_10_1)\.", "30s"),
    ("cvrp", r"^X-n1001-k43\.", "30s"),
]


def sample(data: Path) -> dict[Case, str]:
    return {case: time for name, pattern, time in SAMPLE for case in SETS[name].load(data)
            if re.search(pattern, case.name)}


def print_row(label: str, figures: list[float]) -> None:
    print(f"{label:<20}" + "".join(f"{figure:>14.2f}" for figure in figures), flush=True)


def run() -> None:
    arguments = command_line.parser(__doc__).parse_args()
    times = sample(arguments.data)
    runs: dict[str, list[tuple[Case, Result]]] = {variant: [] for variant in VARIANTS}
    print(f"{'points of gap':<20}" + "".join(f"{variant:>14}" for variant in VARIANTS))
    for case in command_line.chosen_cases(arguments, list(times)):
        for seed in arguments.seeds:
            for variant, options in VARIANTS.items():
                runner = command_line.runner(arguments, "ablation", arguments.time or times[case], options)
                runs[variant].append((case, runner.result(case, seed)))
        print_row(case.path.stem, [mean(points(*row) for row in rows if row[0] == case) for rows in runs.values()])
    print_row("mean", [mean(points(*row) for row in rows) for rows in runs.values()])
    print_row("processor seconds", [mean(result.processor for _, result in rows) for rows in runs.values()])


if __name__ == "__main__":
    command_line.main(run)
