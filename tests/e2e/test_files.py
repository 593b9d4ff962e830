"""Files in and out: `check`, `convert`, and what bad input is told."""

import json

from support import DEMO, EXAMPLES, FIXTURES, EndToEnd

SMALL = EXAMPLES / "charging.json"


class Files(EndToEnd):
    def test_bad_input_exits_2_and_says_where_and_what_to_do(self):
        (self.folder / "empty.json").write_text("")
        (self.folder / "cut.json").write_text(SMALL.read_text()[:300])
        (self.folder / "own.json").write_text(SMALL.read_text())
        for arguments, message in (
            (["missing.json"], r"missing.json: cannot open.*check the path"),
            (["empty.json"], r"empty.json: the file is empty"),
            (["cut.json"], r"cut.json:\d+: the JSON is cut off"),
            (["."], r"cannot read.*name a file"),
            ([], r"too few arguments"),
            ([SMALL, "--tmie", "1s"], r'did you mean "--time"'),
            ([SMALL, "--time", "soon"], r"--time soon: give a time like"),
            ([SMALL, "--islands", "0"], r"--islands 0: give a whole number from 1"),
            ([SMALL, "--strategy", "string"], r'did you mean "strings"'),
            ([SMALL, "--objective", "costs"], r'did you mean "cost"'),
            ([SMALL, "--time", "8h", "-o", "nowhere/plan.json"], r"nowhere/plan.json: cannot write.*create the folder"),
            ([SMALL, "--time", "8h", "-o", "plan.pdf"], r"the extension chooses the format"),
            (["own.json", "--time", "8h", "-o", "own.json"], r"would overwrite the input"),
        ):
            with self.subTest(message):
                self.assertRegex(self.ampelago("solve", *arguments, exits=2).stderr, message)
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["cut.json", "empty.json", "own.json"])

    def test_a_plan_replaces_its_file_by_rename(self):
        plan = self.folder / "plan.json"
        plan.write_text("yesterday")
        plan.chmod(0o600)
        with plan.open() as reader:
            self.solve(SMALL, iterations=100)
            self.assertEqual(reader.read(), "yesterday")
        self.assertEqual(plan.stat().st_mode & 0o777, 0o600)
        self.assertEqual(list(self.folder.iterdir()), [plan])

    def test_check_names_a_violation_and_exits_1(self):
        plan = self.solve(SMALL)
        plan["routes"][0]["stops"] = [stop for stop in plan["routes"][0]["stops"] if stop["type"] != "charge"]
        (self.folder / "flat.json").write_text(json.dumps(plan))
        verdict = json.loads(self.ampelago("check", SMALL, "flat.json", "--json", exits=1).stdout)
        self.assertFalse(verdict["valid"])
        self.assertRegex(verdict["violations"][0], r"route 1, stop \d.*in its battery")
        self.assertIn("but there are 0", self.ampelago("check", SMALL, "plan.json", "--vehicles", 0, exits=1).stdout)
        self.assertIn("the problem first", self.ampelago("check", SMALL, SMALL, exits=2).stderr)

    def test_a_sol_warns_of_what_it_drops_and_check_rebuilds_it(self):
        for problem in (DEMO, *(EXAMPLES / f"{name}.json" for name in ("places", "lockers", "reloads", "mixed-fleet"))):
            with self.subTest(problem.name):
                done = self.ampelago("solve", problem, "--iterations", 500, "-o", "plan.sol", "--json")
                self.assertIn("a .sol leaves out", done.stderr)
                rebuilt = json.loads(self.ampelago("check", problem, "plan.sol", "--json").stdout)["totals"]
                self.assertLessEqual(rebuilt["distance"], json.loads(done.stdout)["totals"]["distance"] + 1e-6)

    def test_a_sol_numbers_customers_from_1(self):
        done = self.ampelago("solve", FIXTURES / "cases" / "halves-up.vrp", "--iterations", 100, "-o", "plan.sol")
        self.assertNotIn("warning", done.stderr)
        self.assertIn((self.folder / "plan.sol").read_text(),
                      ("Route #1: 1\nRoute #2: 2\nCost 12\n", "Route #1: 2\nRoute #2: 1\nCost 12\n"))

    def test_convert_keeps_the_problem_and_takes_overrides(self):
        self.ampelago("convert", FIXTURES / "everything.json", "-o", "same.json", "-o", "points.csv")
        self.ampelago("check", "same.json", FIXTURES / "everything.plan.json")
        self.assertEqual((self.folder / "points.csv").read_text().splitlines()[:2],
                         ["id,lat,lon,elevation", '"depot",53,-1.2,45'])
        changed = json.loads(self.ampelago("convert", "same.json", "--json", "--recharge", "full", "--vehicles", 7,
                                           "--reload", "00:15").stdout)
        self.assertEqual(changed["recharge"], "full")
        self.assertEqual([(vehicle["count"], vehicle["reload"]) for vehicle in changed["vehicles"]], [(7, 15)] * 2)

    def test_a_file_gives_the_same_problem_however_it_was_saved(self):
        text = SMALL.read_text().replace("depot", "dépôt")
        results = set()
        for encoding, line_end in (("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")):
            (self.folder / "saved.json").write_bytes(text.replace("\n", line_end).encode(encoding))
            results.add(self.ampelago("convert", "saved.json", "--json").stdout)
        self.assertEqual(len(results), 1)
        self.assertIn("dépôt", results.pop())

    def test_settings_that_are_unlikely_to_be_meant_get_a_warning(self):
        for override, message in ((("--windows", "soft"), "does not count tardiness"),
                                  (("--objective", "cost"), "all costs are 0")):
            self.assertIn(message, self.ampelago("solve", SMALL, *override, "--iterations", 10).stderr)
