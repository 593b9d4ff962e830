"""Results against their references, as figures and as text."""

import math
from statistics import mean

from runs import Result
from sets import Case

POINTS_A_VEHICLE = 5

Row = tuple[Case, Result]


def standing(case: Case, result: Result, slack: float) -> int:
    """-1 if the result beats the reference, 0 if it matches it, and 1 if it is worse."""
    pairs = [(result.unassigned, case.unassigned), (result.vehicles, case.vehicles),
             (result.tardiness, case.tardiness), (result.cost, case.cost), (result.distance, case.distance)]
    for found, known in pairs:
        if known is not None and abs(found - known) > slack:
            return -1 if found < known else 1
    return 0


def excess(case: Case, result: Result) -> float:
    """How far the result is over the reference, in percent."""
    assert case.reference
    return 100 * ((result.distance if case.cost is None else result.cost) / case.reference - 1)


def gap(case: Case, result: Result) -> float | None:
    """The gap in percent, where the result has the reference's fleet."""
    comparable = result.unassigned == case.unassigned and case.vehicles in (None, result.vehicles)
    return excess(case, result) if case.reference and comparable else None


def points(case: Case, result: Result) -> float:
    """The gap in percent, and more for each extra vehicle. Infinite for a plan that serves too few."""
    if result.unassigned > case.unassigned:
        return math.inf
    extra = 0 if case.vehicles is None else result.vehicles - case.vehicles
    return excess(case, result) + POINTS_A_VEHICLE * extra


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
        f"{result.iterations / result.wall:.0f} it/s" if result.iterations else "",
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
