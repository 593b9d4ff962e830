"""The readers and the checker against public benchmark files, and the benchmark runner on them."""

import csv
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from support import BENCHMARKS, SOURCE, EndToEnd


class PublicFiles(EndToEnd):
    @classmethod
    def setUpClass(cls):
        if not BENCHMARKS.is_dir():
            raise unittest.SkipTest(f"the benchmark files are not in {BENCHMARKS}")

    def test_published_solutions_have_their_published_distance(self):
        for name, distance in (("cvrp/X-n101-k25", 27591), ("homberger/R1_10_1", 53026.1)):
            verdict = self.ampelago("check", BENCHMARKS / f"{name}.vrp", BENCHMARKS / f"{name}.sol", "--json")
            self.assertAlmostEqual(json.loads(verdict.stdout)["totals"]["distance"], distance, places=5)

    def test_published_solutions_in_pyvrps_dialect_have_their_stated_cost(self):
        """A cost in thousandths is a sum of rounded legs, so it may be off by half a thousandth for each."""
        for name, measure, scale, slack in (("X115-HVRP", "cost", 0.01, 0.005), ("PR11A", "distance", 1000, 195),
                                            ("PR01", "distance", 1000, 28), ("C1_10_1-prizes", "cost", 10, 1e-4)):
            with self.subTest(name):
                problem = BENCHMARKS / "vrplib-dialects" / f"{name}.vrp"
                published = problem.with_suffix(".sol")
                totals = json.loads(self.ampelago("check", problem, published, "--json").stdout)["totals"]
                self.assertEqual(totals["unassigned"], 0)
                self.assertAlmostEqual(totals[measure] * scale, float(published.read_text().split()[-1]), delta=slack)
                self.ampelago("report", problem, published, "-o", "again.sol")
                again = json.loads(self.ampelago("check", problem, "again.sol", "--json").stdout)["totals"]
                self.assertEqual(again, totals)

    def test_a_file_of_each_format_is_solved(self):
        for name in ("evrptw/c101C5.txt", "solomon/R101.txt", "cec2020/E-n22-k4.evrp",
                     "roaming/instance_0-triangle.vrp"):
            with self.subTest(name):
                self.assertEqual(self.solve(BENCHMARKS / name, iterations=300)["status"], "complete")

    def bench(self, name, only, *options):
        return subprocess.run([sys.executable, "-B", SOURCE / "bench" / "bench.py", name, "--data", BENCHMARKS,
                               "--only", only, "--program", self.programs / "ampelago", "--results", self.folder,
                               *options], capture_output=True, text=True)

    def test_the_benchmark_runner_resumes_and_compares(self):
        command = ("evrptw-small", "c101C5", "--options=--iterations 2000")
        first = self.bench(*command).stdout
        self.assertIn("--recharge full: 1 runs, 1 complete, 2 vehicles (best known 2)", first)
        plans = list(self.folder.glob("*/*.json"))
        for plan in plans:
            plan.unlink()
        self.assertEqual(self.bench(*command).stdout, first)
        self.assertEqual((len(plans), list(self.folder.glob("*/*.json"))), (2, []))

    def test_a_set_with_known_costs_is_measured_by_cost(self):
        report = self.bench("prizes", "^C1_10_1", "--options=--iterations 5").stdout
        cost, gap = re.search(r"cost ([\d.]+) \(24539.10\)  ([+-][\d.]+)%", report).groups()
        self.assertAlmostEqual(float(gap), 100 * (float(cost) / 24539.1 - 1), delta=0.006)

    def test_a_solver_that_cannot_merge_is_not_measured(self):
        (self.folder / "bin").mkdir()
        alone = shutil.copy(self.programs / "ampelago", self.folder / "bin")
        outcome = self.bench("evrptw", "^r101.*full", "--options=--iterations 3000", "--program", alone)
        self.assertEqual(outcome.returncode, 1)
        self.assertIn("routes are not merged", outcome.stderr)
        self.assertEqual(list(self.folder.glob("*/*.result")), [])

    def beside(self, *peer):
        if len(os.sched_getaffinity(0)) < 2:
            self.skipTest("a comparison needs two cores")
        return self.bench("cvrp", "X-n101", "--options=--iterations 5", "--peer", shlex.join(map(str, peer)))

    def test_a_peer_is_scored_by_the_plan_that_it_prints(self):
        report = self.beside("cat", BENCHMARKS / "cvrp" / "X-n101-k25.sol").stdout
        self.assertIn("cat: 1 runs, 1 complete, mean gap 0.000% over 1", report)
        self.assertIn("Ampelago is ahead in 0 and behind in 1", report)
        self.assertIn("Ampelago is ahead in 1 and behind in 0", self.beside("echo", "Route #1: 1").stdout)
        report = self.beside(self.programs / "ampelago", "solve", "{problem}", "--seed", "{seed}", "--iterations", "5",
                             "--islands", "1", "--json").stdout
        self.assertIn("Ampelago is ahead in 0 and behind in 0", report)

    def test_a_peer_that_fails_or_breaks_a_limit_ends_the_comparison(self):
        overloaded = "Route #1: " + " ".join(map(str, range(1, 101)))
        for peer, message in ((["false"], "exit code 1 of false"),
                              (["echo", overloaded], "echo printed no valid plan"),
                              (["echo", "{file}"], "it may hold {problem}")):
            with self.subTest(peer):
                outcome = self.beside(*peer)
                self.assertEqual(outcome.returncode, 1)
                self.assertIn(message, outcome.stderr)

    def test_each_record_is_valid_has_its_listed_figures_and_beats_the_best_known(self):
        records = SOURCE / "bench" / "records"
        rows = re.findall(r"^\| `(\S+)` \| `(\S+)` \| (?:`(.*)`|none) \| (\d+) \| ([\d.]+) \|",
                          (records / "README.md").read_text(), re.MULTILINE)
        self.assertEqual({row[0] for row in rows}, {path.name for path in records.glob("*.json")})
        for plan, problem, options, vehicles, distance in rows:
            with self.subTest(plan), (BENCHMARKS / problem).with_name("best-known.csv").open() as table:
                known, = (row for row in csv.DictReader(table)
                          if (row["file"], row["options"]) == (Path(problem).name, options))
                verdict = self.ampelago("check", BENCHMARKS / problem, records / plan, *options.split(), "--json")
                totals = json.loads(verdict.stdout)["totals"]
                found = (totals["unassigned"], totals["vehicles"], round(totals["distance"], 2))
                self.assertEqual(found, (0, int(vehicles), float(distance)))
                self.assertLess(found, (0, int(known["vehicles"]), float(known["distance"])))
