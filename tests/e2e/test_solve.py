"""`ampelago solve`: budgets, signals, progress, and what the islands do together."""

import json
import os
import pty
import signal

from support import DEMO, EXAMPLES, PATIENCE, EndToEnd


class Solve(EndToEnd):
    def test_islands_migrate_and_merge_and_the_plan_says_so(self):
        searches = (self.solve(DEMO, iterations=2000, islands=3, search=("--seed", seed))["search"]
                    for seed in range(10))
        search = next(search for search in searches if search["merges"]["improved"])
        self.assertEqual(search["iterations"], 6000)
        self.assertEqual(len({island["first_strategy"] for island in search["islands"]}), 3)
        self.assertTrue(all(island["routes_pooled"] and not island["rejected_plans"] for island in search["islands"]))
        self.assertGreater(search["migrations"]["adopted"], 0)
        self.assertIn("merge", [entry["source"] for entry in search["history"]])
        ranks = [(entry["unassigned"], entry["vehicles"], entry["distance"]) for entry in search["history"]]
        self.assertEqual(ranks, sorted(ranks, reverse=True))

    def test_an_iteration_budget_repeats_and_another_seed_differs(self):
        first, again, other = (self.solve(DEMO, iterations=600, islands=3, search=("--seed", seed))["routes"]
                               for seed in (5, 5, 6))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)

    def test_the_first_limit_that_is_reached_ends_the_run(self):
        small = EXAMPLES / "charging.json"
        for limits in (("--time", "8h", "--iterations", 500), ("--time", "0.3s", "--iterations", 10**12),
                       ("--time", "8h", "--stall", "0.3s"), ("--stall", "0.3s")):
            with self.subTest(limits):
                plan = json.loads(self.ampelago("solve", small, *limits, "--json", exits=(0, 3)).stdout)
                self.assertLess(plan["search"]["seconds"], PATIENCE)

    def test_a_signal_writes_the_best_plan_so_far(self):
        for number, limit in ((signal.SIGINT, ("--time", "8h")), (signal.SIGTERM, ("--iterations", 20000000))):
            with self.subTest(number):
                process = self.start("ampelago", "solve", DEMO, *limit, "-o", f"{number}.json")
                while "iterations/s" not in (line := process.stderr.readline()) and "building" not in line:
                    self.assertTrue(line, "the progress lines ended early")
                self.assertNotIn("\r", line)
                process.send_signal(number)
                process.wait(PATIENCE)
                plan = self.checked(DEMO, f"{number}.json")
                self.assertEqual(process.returncode, 0 if plan["status"] == "complete" else 3)
                self.assertTrue(plan["routes"])

    def test_a_terminal_gets_one_live_line(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        process = self.start("ampelago", "solve", DEMO, "--time", "8h", "-o", "plan.json", stderr=terminal,
                             environment={**self.environment, "TERM": "xterm"})
        self.addCleanup(os.close, terminal)
        shown = b""
        while shown.count(b"iterations/s") < 2:
            shown += os.read(screen, 4096)
        self.assertRegex(shown.decode(), r"\r\x1b\[K\d h \d\d min left \| \d+ vehicles, [\d.]+ km.*iterations/s")
        self.assertNotIn(b"\n", shown)
        process.terminate()
        self.assertEqual(process.wait(), 0)

    def test_without_an_output_file_it_prints_a_summary_and_the_routes(self):
        printed = self.ampelago("solve", EXAMPLES / "charging.json", "--iterations", 500).stdout
        self.assertRegex(printed, r"complete plan, 1 vehicle, [\d.]+ km")
        self.assertRegex(printed, r"Route 1: van, \d\d:\d\d to \d\d:\d\d.*\n  depot > .*\(.* \+[\d.]+\).* > depot")

    def test_strategies_are_listed_and_dealt_out_in_turn(self):
        listed = json.loads(self.ampelago("strategies", "--json").stdout)
        self.assertGreaterEqual(len({json.dumps(strategy["stages"]) for strategy in listed}), 3)
        names = [listed[2]["name"], listed[0]["name"]]
        plan = self.solve(DEMO, iterations=200, islands=3, search=("--strategy", ",".join(names)))
        self.assertEqual([island["strategy"] for island in plan["search"]["islands"]], names + names[:1])

    def test_a_strategy_of_ones_own_runs_its_stages_when_their_triggers_say(self):
        strategy = {"name": "mine", "fleet_share": 0, "stages": [
            {"every": 10, "instead": True, "destroy": ["route"]},
            {"destroy": [{"name": "worst", "bias": 2}], "repair": ["regret"]},
            {"chance": 0, "destroy": ["random"]}]}
        (self.folder / "mine.json").write_text(json.dumps(strategy))
        island = self.solve(DEMO, iterations=100, islands=1, search=("--strategy", "mine.json"))["search"]["islands"][0]
        self.assertEqual(island["strategy"], "mine")
        self.assertEqual({entry["name"]: entry["calls"] for entry in island["operators"]},
                         {"far-first": 1, "route": 10, "worst": 90, "regret": 90})
        (self.folder / "mine.json").write_text(json.dumps(strategy).replace("regret", "regert"))
        self.assertRegex(self.ampelago("solve", DEMO, "--strategy", "mine.json", exits=2).stderr,
                         r'mine.json:1: stages\[1\].repair\[0\]: unknown repair operator.*did you mean "regret"')

    def test_islands_can_be_kept_from_cooperating(self):
        for kind, migrates in (("none", False), ("migration", True)):
            search = self.solve(DEMO, iterations=400, search=("--cooperation", kind))["search"]
            self.assertEqual((search["migrations"]["sent"] > 0, search["merges"]["count"]), (migrates, 0))

    def test_a_plan_is_rescued_when_its_folder_disappears_during_the_search(self):
        (self.folder / "out").mkdir()
        process = self.start("ampelago", "solve", DEMO, "--time", "8h", "-o", "out/plan.json",
                             environment={**self.environment, "TMPDIR": str(self.folder)})
        process.stderr.readline()
        (self.folder / "out").rmdir()
        process.terminate()
        self.assertIn("out/plan.json: cannot write", process.communicate(timeout=PATIENCE)[1])
        self.assertEqual(process.returncode, 1)
        self.assertTrue(self.checked(DEMO, next(self.folder.glob("ampelago-plan-*.json")))["routes"])
