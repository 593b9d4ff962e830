#!/usr/bin/env python3
"""Measures the default beside independent islands and beside one strategy, on small problems and by the clock."""

import re
from statistics import mean

import command_line
from runs import Result
from scores import points
from sets import SETS, Case

VARIANTS = {"default": (), "independent": ("--cooperation", "none"), "one strategy": ("--strategy", "strings")}
SAMPLE = r"^(r103|r108|r112|r204|r211|rc102|rc106|rc203|rc205)_21.txt --recharge partial"


def print_row(label: str, figures: list[float]) -> None:
    print(f"{label:<20}" + "".join(f"{figure:>14.2f}" for figure in figures), flush=True)


def run() -> None:
    arguments = command_line.parser(__doc__).parse_args()
    sample = [case for case in SETS["evrptw"].load(arguments.data) if re.search(SAMPLE, case.name)]
    runs: dict[str, list[tuple[Case, Result]]] = {variant: [] for variant in VARIANTS}
    print(f"{'points of gap':<20}" + "".join(f"{variant:>14}" for variant in VARIANTS))
    for case in command_line.chosen_cases(arguments, sample):
        for seed in arguments.seeds:
            for variant, options in VARIANTS.items():
                runner = command_line.runner(arguments, "ablation", arguments.time or "10s", options)
                runs[variant].append((case, runner.result(case, seed)))
        print_row(case.path.stem, [mean(points(*row) for row in rows if row[0] == case) for rows in runs.values()])
    print_row("mean", [mean(points(*row) for row in rows) for rows in runs.values()])
    print_row("processor seconds", [mean(result.processor for _, result in rows) for rows in runs.values()])


if __name__ == "__main__":
    command_line.main(run)
