"""One run of the real command on one case, checked, and remembered so that a benchmark can resume."""

import hashlib
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import asdict, dataclass
from pathlib import Path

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

    @property
    def value(self) -> float:
        """The measured figure that the objective ranks by first."""
        if self.objective == "cost":
            return self.cost
        return self.tardiness if self.objective == "tardiness" and self.tardiness > 0 else self.distance


@dataclass(frozen=True)
class Runner:
    program: Path
    verifier: Path | None
    folder: Path
    settings: tuple[str, ...]

    def result(self, case: Case, seed: int) -> Result:
        """Solves the case, unless this very program has already done so with these settings."""
        command = ["solve", str(case.path), *case.options, *self.settings, "--seed", str(seed)]
        identity = self.program.read_bytes() + case.path.read_bytes() + repr((command[2:], self.verifier)).encode()
        record = self.folder / f"{case.path.stem}-{hashlib.sha256(identity).hexdigest()[:12]}.result"
        if not record.exists():
            result = self._solve(case, command, record.with_suffix(".json"))
            record.with_suffix(".part").write_text(json.dumps(asdict(result)))
            record.with_suffix(".part").rename(record)
        return Result(**json.loads(record.read_text()))

    def _solve(self, case: Case, command: list[str], plan_path: Path) -> Result:
        with tempfile.TemporaryFile("w+") as messages:
            began = time.monotonic()
            process = subprocess.Popen([self.program, *command, "-o", plan_path], stderr=messages)
            _, status, usage = os.wait4(process.pid, 0)
            wall = time.monotonic() - began
            process.returncode = os.waitstatus_to_exitcode(status)
            messages.seek(0)
            if process.returncode not in (0, EXIT_PARTIAL):
                raise RunFailed(f"{case.name}: exit code {process.returncode}\n{messages.read()}")
        self._check(case, plan_path)
        plan = json.loads(plan_path.read_text())
        search, totals = plan["search"], plan["totals"]
        if any(island["rejected_plans"] for island in search["islands"]):
            raise RunFailed(f"{case.name}: the coordinator rejected a plan from an island; see {plan_path}")
        first = next((entry["seconds"] for entry in search["history"] if not entry["unassigned"]), None)
        return Result(search["settings"]["objective"], totals["unassigned"], totals["vehicles"], totals["distance"],
                      totals["tardiness"], totals["cost"], search["iterations"], first, wall,
                      usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)

    def _check(self, case: Case, plan_path: Path) -> None:
        checkers = [[str(self.program), "check"]] + ([[sys.executable, str(self.verifier)]] if self.verifier else [])
        for checker in checkers:
            verdict = subprocess.run([*checker, str(case.path), str(plan_path), *case.options],
                                     capture_output=True, text=True, check=False)
            if verdict.returncode:
                raise RunFailed(f"{case.name}: {plan_path} is not valid\n{verdict.stdout}{verdict.stderr}")
