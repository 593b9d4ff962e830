"""The options that the benchmarks share, and how they end."""

import argparse
import re
import shlex
import sys
from collections.abc import Callable
from pathlib import Path

from runs import RunFailed, Runner
from sets import Case


def parser(description: str) -> argparse.ArgumentParser:
    options = argparse.ArgumentParser(description=description)
    options.add_argument("--data", type=Path, default=Path("."), help="the folder that holds the sets' folders")
    options.add_argument("--program", type=Path, default=Path("build/release/bin/ampelago"))
    options.add_argument("--results", type=Path, default=Path("build/bench"), help="where plans and results are kept")
    options.add_argument("--verifier", type=Path, help="a second checker (default: DATA/../tools/verify-plan)")
    options.add_argument("--only", default="", help="a regular expression on a case's file name and options")
    options.add_argument("--seeds", default="1", type=lambda text: [int(seed) for seed in text.split(",")])
    options.add_argument("--time", help="for each run (default: the set's); beside a peer, a list such as 10s,60s")
    options.add_argument("--islands", default="2")
    options.add_argument("--options", default="", type=shlex.split, help="further options for the search")
    return options


def chosen_cases(arguments: argparse.Namespace, cases: list[Case]) -> list[Case]:
    chosen = [case for case in cases if re.search(arguments.only, case.name)]
    if not chosen:
        raise RunFailed(f"no case in {arguments.data} matches; check DATA and ONLY")
    return chosen


def seconds(time: str) -> float:
    found = re.fullmatch(r"(\d+(?:\.\d+)?)([smh])", time)
    if not found:
        raise RunFailed(f"TIME: '{time}' is no time; write it as 0.5s, 10m or 1h")
    return float(found[1]) * {"s": 1, "m": 60, "h": 3600}[found[2]]


def runner(arguments: argparse.Namespace, name: str, time: str, options: tuple[str, ...] = (),
           islands: str = "") -> Runner:
    """Its results are kept in a folder of that name."""
    beside_data = arguments.data / ".." / "tools" / "verify-plan"
    verifier = arguments.verifier or (beside_data.resolve() if beside_data.exists() else None)
    budget = () if "--iterations" in (*arguments.options, *options) else ("--time", time)
    (arguments.results / name).mkdir(parents=True, exist_ok=True)
    return Runner(arguments.program, verifier, arguments.results / name,
                  (*budget, "--islands", islands or arguments.islands, *arguments.options, *options))


def main(run: Callable[[], None]) -> None:
    try:
        run()
    except FileNotFoundError as missing:
        sys.exit(f"bench: {missing.filename} is missing; check DATA, and see docs/benchmarks.md")
    except (RunFailed, re.error) as failure:
        sys.exit(f"bench: {failure}")
    except KeyboardInterrupt:
        sys.exit("bench: stopped; the same command resumes here")
