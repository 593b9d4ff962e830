"""One run of the real command on one case, checked, and remembered so that a benchmark can resume."""

import hashlib
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from sets import Case

EXIT_PARTIAL = 3


class RunFailed(Exception):
    """The solver failed, or a checker refused its plan."""


@dataclass(frozen=True)
class Result:
    objective: str
    unassigned: int
    vehicles: int
    distance: float
    tardiness: float
    cost: float
    iterations: int
    first_complete: float | None  # the search's seconds until a plan served everyone
    wall: float
    processor: float  # seconds, the merges' included
    megabytes: float
    busy: float = 1
    elapsed_iterations: int = 0  # for which each island had time
    merge_seconds: float = 0

    @property
    def value(self) -> float:
        """The measured figure that the objective ranks by first."""
        if self.objective == "cost":
            return self.cost
        return self.tardiness if self.objective == "tardiness" and self.tardiness > 0 else self.distance


@dataclass(frozen=True)
class Usage:
    wall: float
    processor: float
    megabytes: float


def result_of(plan: dict[str, Any], usage: Usage) -> Result:
    """A peer's plan may say nothing of its search."""
    search, totals = plan.get("search", {}), plan["totals"]
    first = next((entry["seconds"] for entry in search.get("history", []) if not entry["unassigned"]), None)
    return Result(search.get("settings", {}).get("objective", ""), totals["unassigned"], totals["vehicles"],
                  totals["distance"], totals["tardiness"], totals["cost"], search.get("iterations", 0), first,
                  **asdict(usage), busy=search.get("busy", 1), elapsed_iterations=search.get("elapsed_iterations", 0),
                  merge_seconds=search.get("merges", {}).get("seconds", 0))


@dataclass(frozen=True)
class Runner:
    program: Path
    verifier: Path | None
    folder: Path
    settings: tuple[str, ...]
    core: int | None = None  # the only one that a run may use

    def result(self, case: Case, seed: int) -> Result:
        command = ["solve", str(case.path), *case.options, *self.settings, "--seed", str(seed)]
        return self.remembered(case, command, lambda plan_path: self._solve(case, command, plan_path))

    def remembered(self, case: Case, command: list[str], solve: Callable[[Path], Result]) -> Result:
        """Solves the case into a plan file, unless that has been done with this very program and these settings."""
        identity = self.program.read_bytes() + case.path.read_bytes() + repr((command, self)).encode()
        record = self.folder / f"{case.path.stem}-{hashlib.sha256(identity).hexdigest()[:12]}.result"
        if not record.exists():
            record.with_suffix(".part").write_text(json.dumps(asdict(solve(record.with_suffix(".json")))))
            record.with_suffix(".part").rename(record)
        return Result(**json.loads(record.read_text()))

    def timed(self, case: Case, command: list[str]) -> tuple[bytes, str, Usage]:
        """Runs a solver, and returns its output and its messages."""
        pinning = [] if self.core is None else ["taskset", "--cpu-list", str(self.core)]
        with tempfile.TemporaryFile() as printed, tempfile.TemporaryFile("w+", errors="replace") as messages:
            began = time.monotonic()
            process = subprocess.Popen([*pinning, *command], stdout=printed, stderr=messages)
            _, status, usage = os.wait4(process.pid, 0)
            wall = time.monotonic() - began
            process.returncode = os.waitstatus_to_exitcode(status)
            printed.seek(0)
            messages.seek(0)
            if process.returncode not in (0, EXIT_PARTIAL):
                raise RunFailed(f"{case.name}: exit code {process.returncode} of {command[0]}\n{messages.read()}")
            return printed.read(), messages.read(), Usage(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)

    def _solve(self, case: Case, command: list[str], plan_path: Path) -> Result:
        _, messages, usage = self.timed(case, [str(self.program), *command, "-o", str(plan_path)])
        # A solver that lacks its merge program still gives a plan, but not the one to measure.
        if warning := re.search(r"^warning: .*routes are not merged.*", messages, re.MULTILINE):
            raise RunFailed(f"{case.name}: {warning[0]}")
        self.check(case, plan_path)
        plan = json.loads(plan_path.read_text())
        if any(island["rejected_plans"] for island in plan["search"]["islands"]):
            raise RunFailed(f"{case.name}: the coordinator rejected a plan from an island; see {plan_path}")
        return result_of(plan, usage)

    def check(self, case: Case, plan_path: Path) -> None:
        checkers = [[str(self.program), "check"]] + ([[sys.executable, str(self.verifier)]] if self.verifier else [])
        for checker in checkers:
            verdict = subprocess.run([*checker, str(case.path), str(plan_path), *case.options],
                                     capture_output=True, text=True, check=False)
            if verdict.returncode:
                raise RunFailed(f"{case.name}: {plan_path} is not valid\n{verdict.stdout}{verdict.stderr}")
