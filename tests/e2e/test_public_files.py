"""The readers and the checker against public benchmark files, and the benchmark runner on them."""

import json
import subprocess
import sys
import unittest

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

    def test_a_file_of_each_format_is_solved(self):
        for name in ("evrptw/c101C5.txt", "solomon/R101.txt", "cec2020/E-n22-k4.evrp",
                     "roaming/instance_0-triangle.vrp"):
            with self.subTest(name):
                self.assertEqual(self.solve(BENCHMARKS / name, iterations=300)["status"], "complete")

    def test_the_benchmark_runner_resumes_and_compares(self):
        command = [sys.executable, "-B", SOURCE / "bench" / "bench.py", "evrptw-small", "--data", BENCHMARKS, "--only",
                   "c101C5", "--options=--iterations 2000", "--program", self.programs / "ampelago",
                   "--results", self.folder]
        first = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        self.assertIn("--recharge full: 1 runs, 1 complete, 2 vehicles (best known 2)", first)
        plans = list(self.folder.glob("*/*.json"))
        for plan in plans:
            plan.unlink()
        self.assertEqual(subprocess.run(command, capture_output=True, text=True, check=True).stdout, first)
        self.assertEqual((len(plans), list(self.folder.glob("*/*.json"))), (2, []))
