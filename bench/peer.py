"""Another solver, as a command line that prints a plan."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

from runs import Result, RunFailed, Runner, result_of
from sets import Case


@dataclass(frozen=True)
class Peer:
    words: list[str]
    seconds: float
    runner: Runner  # its results are kept beside this one's, and are as old

    @property
    def name(self) -> str:
        return Path(self.words[0]).name

    def command(self, case: Case, seed: int) -> list[str]:
        options = dict(zip(case.options[::2], case.options[1::2]))
        fields = {"problem": case.path, "seconds": f"{self.seconds:g}", "seed": seed,
                  "recharge": options.get("--recharge", "partial")}
        try:
            return [word.format_map(fields) for word in self.words]
        except (KeyError, ValueError) as fault:
            known = ", ".join(f"{{{name}}}" for name in fields)
            raise RunFailed(f"PEER: {fault}; it may hold {known}, and a brace as {{{{ or }}}}") from None

    def result(self, case: Case, seed: int) -> Result:
        command = self.command(case, seed)
        return self.runner.remembered(case, command, lambda plan_path: self._solve(case, command, plan_path))

    def _solve(self, case: Case, command: list[str], plan_path: Path) -> Result:
        printed, _, usage = self.runner.timed(case, command)
        as_printed = plan_path.with_suffix(".peer.json" if printed.lstrip().startswith(b"{") else ".peer.sol")
        as_printed.write_bytes(printed)
        verdict = subprocess.run([str(self.runner.program), "report", str(case.path), str(as_printed), *case.options,
                                  "-o", str(plan_path)], capture_output=True, text=True, check=False)
        if verdict.returncode:
            raise RunFailed(f"{case.name}: {self.name} printed no valid plan\n{verdict.stdout}{verdict.stderr}")
        self.runner.check(case, plan_path)
        return result_of(json.loads(plan_path.read_text()), usage)
