#!/usr/bin/env python3
"""Runs a benchmark set through the real command, checks every plan, and prints totals against the best known."""

import argparse
from statistics import mean

import command_line
from runs import Result
from sets import SETS, Case

Row = tuple[Case, Result]


def standing(case: Case, result: Result, slack: float) -> int:
    """-1 if the result beats the reference, 0 if it matches it, and 1 if it is worse."""
    pairs = [(result.unassigned, case.unassigned), (result.vehicles, case.vehicles),
             (result.tardiness, case.tardiness), (result.cost, case.cost), (result.distance, case.distance)]
    for found, known in pairs:
        if known is not None and abs(found - known) > slack:
            return -1 if found < known else 1
    return 0


def gap(case: Case, result: Result) -> float | None:
    """The gap on distance in percent, where the result has the reference's fleet."""
    comparable = result.unassigned == case.unassigned and case.vehicles in (None, result.vehicles)
    return 100 * (result.distance / case.distance - 1) if case.distance and comparable else None


def has_reference(case: Case) -> bool:
    return any(value is not None for value in (case.distance, case.tardiness, case.cost))


def describe(case: Case, seed: int, result: Result, slack: float) -> str:
    def beside(label: str, found: float, known: float | None, digits: int) -> str:
        reference = "" if known is None else f" ({known:.{digits}f})"
        return f"{label} {found:.{digits}f}{reference}" if found or known else ""

    percent = gap(case, result)
    parts = [
        beside("unassigned", result.unassigned, case.unassigned, 0),
        beside("vehicles", result.vehicles, case.vehicles, 0),
        beside("distance", result.distance, case.distance, 2),
        beside("tardiness", result.tardiness, case.tardiness, 2),
        beside("cost", result.cost, case.cost, 2),
        "" if percent is None else f"{percent:+.2f}%",
        f"{result.iterations / result.wall:.0f} it/s",
        ("better", "", "worse")[standing(case, result, slack) + 1] if has_reference(case) else "",
    ]
    return f"{case.name:<38} seed {seed}  " + "  ".join(filter(None, parts))


def total(rows: list[Row], slack: float) -> str:
    parts = [f"{len(rows)} runs", f"{sum(not result.unassigned for _, result in rows)} complete"]
    if all(case.vehicles is not None for case, _ in rows):
        parts.append(f"{sum(result.vehicles for _, result in rows)} vehicles "
                     f"(best known {sum(case.vehicles or 0 for case, _ in rows)})")
    gaps = [percent for row in rows if (percent := gap(*row)) is not None]
    if gaps:
        parts.append(f"mean gap {mean(gaps):.3f}% over {len(gaps)}")
    standings = [standing(case, result, slack) for case, result in rows if has_reference(case)]
    if standings:
        parts.append(f"{sum(s <= 0 for s in standings)} at or under the reference, {standings.count(-1)} of them under")
    return ", ".join(parts)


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
    return parser.parse_args()


def run() -> None:
    arguments = parse_arguments()
    chosen = SETS[arguments.set]
    cases = command_line.chosen_cases(arguments, chosen.load(arguments.data))
    runner = command_line.runner(arguments, arguments.set, chosen.time)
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
