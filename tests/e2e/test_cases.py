"""Small hard inputs with known answers."""

import csv
import json

from support import FIXTURES, EndToEnd, is_no_worse


class Cases(EndToEnd):
    def test_each_hard_case_has_its_exit_code_and_totals(self):
        with (FIXTURES / "cases" / "expected.csv").open(newline="") as table:
            rows = list(csv.DictReader(table))
        self.assertEqual(len(rows), len(list((FIXTURES / "cases").iterdir())) - 1)
        for row in rows:
            with self.subTest(row["file"]):
                problem = FIXTURES / "cases" / row["file"]
                if row["exit"] == "2":
                    self.assertRegex(self.ampelago("solve", problem, exits=2).stderr,
                                     rf"{row['file']}:\d+: .*{row['message holds']}")
                    continue
                plan = self.solve(problem, iterations=500, exits=int(row["exit"]))
                for key in ("unassigned", "vehicles", "distance", "cost"):
                    self.assertAlmostEqual(plan["totals"][key], float(row[key]), delta=1e-4)
                for entry in plan["unassigned"]:
                    self.assertEqual(entry["code"], {"fleet-too-small": "no-room"}.get(problem.stem, problem.stem))

    def test_no_tiny_problem_ends_worse_than_its_enumerated_plan(self):
        problems = sorted((FIXTURES / "tiny").glob("*[0-9].json"))
        self.assertEqual(len(problems), 60)
        for problem in problems:
            with self.subTest(problem.name):
                known = self.checked(problem, problem.with_suffix(".plan.json"))
                found = self.solve(problem, iterations=3000, exits=(0, 3))
                self.assertTrue(is_no_worse(json.loads(problem.read_text()), found, known), (found["totals"], known))
