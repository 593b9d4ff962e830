"""The benchmark sets: which files to solve, how, and against what."""

import csv
import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

FIXTURES = Path(__file__).resolve().parent.parent / "tests" / "fixtures"


@dataclass(frozen=True)
class Case:
    """One problem with its options. A reference value is None where none is known, or it does not count."""

    path: Path
    options: tuple[str, ...] = ()
    group: str = ""
    vehicles: int | None = None
    distance: float | None = None
    tardiness: float | None = None
    cost: float | None = None
    unassigned: int = 0

    @property
    def name(self) -> str:
        return " ".join((self.path.name, *self.options))

    @property
    def reference(self) -> float | None:
        """What a gap is measured from: the cost where one is known, and else the distance."""
        return self.distance if self.cost is None else self.cost


@dataclass(frozen=True)
class BenchmarkSet:
    """`slack` is how far above a reference a result may be and still count as reaching it."""

    time: str
    load: Callable[[Path], list[Case]]
    slack: float = 0.011  # references are printed to two decimals, some cut off and not rounded


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def figure(row: dict[str, str], column: str) -> float | None:
    return float(row[column]) if row.get(column) else None


def best_known(folder: str, table: str = "best-known.csv") -> Callable[[Path], list[Case]]:
    def load(data: Path) -> list[Case]:
        return [
            Case(data / folder / row["file"], tuple(row["options"].split()), row["options"],
                 int(row["vehicles"]) if row["vehicles"] else None, figure(row, "distance"), figure(row, "tardiness"),
                 figure(row, "cost"))
            for row in read_rows(data / folder / table)
        ]

    return load


def every_file(folder: str) -> Callable[[Path], list[Case]]:
    return lambda data: [Case(path) for path in sorted((data / folder).glob("*.json"))]


def fleet_sizes(data: Path) -> list[Case]:
    return [
        Case(data / "tardiness" / row["file"], ("--vehicles", row["vehicles"], "--reload", "0"),
             tardiness=float(row["tardiness"]))
        for row in read_rows(data / "tardiness" / "fleet-sizes.csv")
    ]


def paper(name: str) -> Callable[[Path], list[Case]]:
    """Every sixth Schneider instance, against the best of ten runs in Erdelić's Table 3 or Yu's Tables A2 to A7.

    Yu prints no fleets; they are those of the plans that the tables compare with.
    """
    return lambda data: [
        Case(data / "evrptw" / row["file"], vehicles=int(row["vehicles"]), distance=float(row["distance"]))
        for row in read_rows(Path(__file__).with_name("papers.csv")) if row["paper"] == name
    ]


def hard_cases(_: Path) -> list[Case]:
    return [
        Case(FIXTURES / "cases" / row["file"], vehicles=int(row["vehicles"]), distance=float(row["distance"]),
             unassigned=int(row["unassigned"]))
        for row in read_rows(FIXTURES / "cases" / "expected.csv") if row["vehicles"]
    ]


def enumerated(path: Path) -> Case:
    """A tiny problem, against the figures of the enumerated plan that its objective ranks by."""
    objective = json.loads(path.read_text())["objective"]
    totals = json.loads(path.with_suffix(".plan.json").read_text())["totals"]
    ranked = {"vehicles-distance": ("vehicles", "distance"), "distance": ("distance",),
              "tardiness": ("tardiness", "distance"), "cost": ("cost",)}[objective]
    return Case(path, unassigned=totals["unassigned"], **{key: totals[key] for key in ranked})


def tiny(_: Path) -> list[Case]:
    return [enumerated(path) for path in sorted((FIXTURES / "tiny").glob("*[0-9].json"))]


SETS = {
    "evrptw-small": BenchmarkSet("1s", best_known("evrptw", "best-known-small.csv")),
    "evrptw": BenchmarkSet("5s", best_known("evrptw")),
    "erdelic": BenchmarkSet("20s", paper("erdelic")),
    "yu": BenchmarkSet("20s", paper("yu")),
    "solomon": BenchmarkSet("5s", best_known("solomon")),
    "cec2020": BenchmarkSet("10s", best_known("cec2020")),
    "medium": BenchmarkSet("30s", best_known("medium")),
    "homberger": BenchmarkSet("60s", best_known("homberger")),
    "cvrp": BenchmarkSet("60s", best_known("cvrp")),
    "depots": BenchmarkSet("60s", best_known("depots")),
    "skills": BenchmarkSet("60s", best_known("skills")),
    "prizes": BenchmarkSet("60s", best_known("prizes")),
    "pickups": BenchmarkSet("60s", best_known("pickups")),
    "roaming": BenchmarkSet("5s", best_known("roaming")),
    "flexible": BenchmarkSet("5s", best_known("flexible"), slack=0.05),
    "tardiness": BenchmarkSet("5s", best_known("tardiness")),
    "fleet-sizes": BenchmarkSet("5s", fleet_sizes),
    "time-dependent": BenchmarkSet("10s", every_file("time-dependent")),
    "lockers": BenchmarkSet("10s", every_file("lockers")),
    "cases": BenchmarkSet("1s", hard_cases, slack=1e-4),
    "tiny": BenchmarkSet("1s", tiny, slack=1e-4),
    "folder": BenchmarkSet("60s", every_file(".")),
}
