"""What-if questions."""

import csv
import json
import signal

from support import DEMO, EXAMPLES, FIXTURES, PoolTest, rank

DAY = (EXAMPLES / "fleet.json", "--orders", EXAMPLES / "orders.csv")
MIXED = {
    "travel": {"metric": "euclidean", "speed": 60},
    "locations": [{"id": "depot", "x": 0, "y": 0}, {"id": "far", "x": 30, "y": 0}, {"id": "near", "x": 5, "y": 0}],
    "vehicles": [{"id": "e.van", "start": "depot", "battery": {"capacity": 20}, "consumption": 0.2, "shift": [0, 900]},
                 {"id": "diesel", "start": "depot", "end": "depot", "count": 0}],
    "stations": [{"id": "own", "location": "depot", "power": 11}, {"id": "street", "location": "far", "power": 50},
                 {"id": "swap", "location": "far", "kind": "swap"}],
    "lockers": [{"id": "box", "location": "near"}],
    "customers": [{"id": "A", "options": [{"locker": "box"}, {"location": "far", "window": [100, 200]}]},
                  {"id": "B", "locker": "box"}],
}

FLEET = {
    "objective": "cost", "travel": MIXED["travel"], "locations": MIXED["locations"], "lockers": MIXED["lockers"],
    "loads": [{"id": "weight", "unit": "kg"}, {"id": "volume"}],
    "vehicles": [{"id": "van", "start": "depot", "capacity": [100, 6], "costs": {"distance": 1}, "skills": ["fridge"],
                  "breaks": [{"duration": 30, "window": [200, 300]}, {"duration": 10, "elapsed": [400, 500]}]},
                 {"id": "out", "start": "far", "end": "depot", "count": 1, "capacity": 50, "aboard": ["B"]}],
    "stations": MIXED["stations"],
    "customers": [{"id": "A", "demand": [5, 1], "pickup": [0, 2], "needs": ["fridge"], "penalty": 40,
                   "details": {"phone": "1"}, "options": [{"locker": "box"}, {"location": "far"}]},
                  {"id": "B", "demand": 3, "priority": 2, "location": "near"}],
}


class Sweep(PoolTest):
    def sweep(self, *arguments, iterations=50):
        return self.json("sweep", *arguments, "--iterations", iterations, "--islands", 1)

    def varied(self, option, problem=MIXED):
        """The problem of a sweep with one run."""
        (self.folder / "mixed.json").write_text(json.dumps(problem))
        self.sweep("mixed.json", "--vary", option, "--plans", "runs", iterations=1)
        self.ampelago("check", "runs/1.problem.json", "runs/1.plan.json")
        return json.loads((self.folder / "runs" / "1.problem.json").read_text())

    def test_a_path_leads_to_each_entry_or_to_one_by_its_id(self):
        (self.folder / "rush.json").write_text('[{"from": 0, "speed": 50}, {"from": "08:00", "speed": 20}]')
        for option, key, expected in (
            ("vehicles.count=3", "count", [3, 3]),
            ("vehicles.e.van.count=3", "count", [3, 0]),
            ("vehicles.diesel.count=null", "count", [None, None]),
            ("vehicles.open=true", "open", [True, True]),
            ("vehicles.battery.capacity=150%", "battery", [{"capacity": 30}, None]),
            ("vehicles.battery.initial=50%", "battery", [{"capacity": 20, "initial": 10}, None]),
            ('vehicles.battery={"capacity":9}', "battery", [{"capacity": 9}, None]),
            ("vehicles.consumption=200%", "consumption", [{"base": 0.4}, None]),
            ("vehicles.shift.1=600", "shift", [[0, 600]] * 2),
            ("vehicles.start=near", "end", [None, "depot"]),
            ("vehicles.costs.fixed=7", "costs", [{"fixed": 7}] * 2),
            ('vehicles.shift=["01:00",600]', "shift", [[60, 600]] * 2),
            ("vehicles.e.van.shift.1=12:00", "shift", [[0, 720], None]),
        ):
            self.assertEqual([vehicle.get(key) for vehicle in self.varied(option)["vehicles"]], expected, option)
        self.assertEqual(self.varied("recharge=full")["recharge"], "full")
        self.assertEqual(self.varied("customers.service=4")["customers"][0]["options"][1]["service"], 4)
        self.assertEqual(self.varied("travel.speeds=@rush.json")["travel"]["speeds"][1], {"from": 480, "speed": 20})

    def test_each_switch_makes_its_change(self):
        self.assertEqual(self.varied("home-delivery=yes")["customers"],
                         [{"id": "A", "location": "far", "window": [100, 200]}, {"id": "B", "locker": "box"}])
        self.assertEqual(self.varied("first-place=yes")["customers"][0], {"id": "A", "locker": "box"})
        self.assertEqual(self.varied("slots=50%")["customers"][0]["options"][1]["window"], [125, 175])
        self.assertEqual(self.varied("traffic=1.5")["travel"]["speed"], 40)
        for removed, left in (("chargers", ["swap"]), ("swaps", ["own", "street"]), ("public", ["own"]),
                              ("chargers+swaps", [])):
            self.assertEqual([station["id"] for station in self.varied(f"without={removed}")["stations"]], left)
        van = self.varied("fuel=0.09@1.75")["vehicles"][0]
        self.assertEqual((van.get("battery"), van["consumption"], van["costs"]),
                         (None, {"base": 0.09}, {"energy": 1.75}))

    def test_a_path_reaches_the_rules_of_a_fleet(self):
        lunch, rest = FLEET["vehicles"][0]["breaks"]
        for option, key, expected in (
            ("vehicles.capacity=80", "capacity", [[80, 6], 80]),
            ("vehicles.capacity.volume=4", "capacity", [[100, 4], [50, 4]]),
            ("vehicles.van.capacity.1=50%", "capacity", [[100, 3], 50]),
            ("vehicles.capacity=[70,7]", "capacity", [[70, 7]] * 2),
            ("vehicles.count=3", "count", [3, 1]),
            ("vehicles.max_duration=08:00", "max_duration", [480, 480]),
            ("vehicles.speed_factor=80%", "speed_factor", [0.8, 0.8]),
            ("vehicles.costs.duration=20", "costs", [{"distance": 1, "duration": 20}, {"duration": 20}]),
            ("vehicles.breaks.0.duration=45", "breaks", [[{**lunch, "duration": 45}, rest], None]),
            ("vehicles.breaks.window.1=250", "breaks", [[{**lunch, "window": [200, 250]}, rest], None]),
            ("vehicles.breaks=null", "breaks", [None, None]),
        ):
            self.assertEqual([vehicle.get(key) for vehicle in self.varied(option, FLEET)["vehicles"]], expected, option)
        self.assertEqual([customer["demand"] for customer in self.varied("customers.demand=9", FLEET)["customers"]],
                         [[9, 1], 9])
        self.assertIn("no such load", self.ampelago("sweep", "mixed.json", "--vary", "vehicles.capacity.bulk=1",
                                                    exits=2).stderr)

    def test_a_switch_keeps_the_terms_of_each_order(self):
        first, second = FLEET["customers"]
        terms = {key: value for key, value in first.items() if key != "options"}
        for option, place in (("home-delivery=yes", {"location": "far"}), ("first-place=yes", {"locker": "box"})):
            problem = self.varied(option, FLEET)
            self.assertEqual(problem["customers"], [{**terms, **place}, second])
            self.assertEqual(problem["vehicles"][1]["aboard"], ["B"])
        self.assertEqual([station["id"] for station in self.varied("without=public", FLEET)["stations"]], ["own"])

    def test_penalties_go_with_no_objective_but_cost(self):
        problem = FIXTURES / "fleet" / "worth-it-together.json"
        for command in (("solve", problem, "--objective", "distance"),
                        ("sweep", problem, "--vary", "objective=cost,distance")):
            self.assertRegex(self.ampelago(*command, "--time", "1h", exits=2).stderr, "penalty.* is a cost")

    def test_the_comparison_counts_the_skipped_and_the_hours_only_where_they_apply(self):
        """Three customers lie on one drive of 104 km, and the fourth takes 120 km more. A kilometre costs 1."""
        problem = FIXTURES / "fleet" / "worth-it-together.json"
        for options, expected in (
            (("--vary", "customers.penalty=10,40,200"), [{"skipped": count} for count in "410"]),
            (("--vary", "vehicles.max_duration=200"), [{"skipped": "1", "duration": "104", "waiting": "0"}]),
            (("--vary", "customers.penalty=null"), [{}]),
        ):
            self.sweep(problem, *options, "-o", "runs.csv", iterations=500)
            with (self.folder / "runs.csv").open() as file:
                self.assertEqual([dict(list(row.items())[11:]) for row in csv.DictReader(file)], expected)

    def test_a_grid_comes_as_a_table_csv_and_json(self):
        """The locker is 5 km away, and the door 30 km on the same road."""
        (self.folder / "mixed.json").write_text(json.dumps(MIXED))
        done = self.ampelago("sweep", "mixed.json", "--vary", "home-delivery=no,yes",
                             "--vary", "travel.detour=1..1.5:0.5", "--iterations", 50, "-o", "runs.csv",
                             "-o", "runs.json")
        expected = [("no", 1, 10), ("no", 1.5, 15), ("yes", 1, 60), ("yes", 1.5, 90)]
        self.assertEqual([(*run["settings"].values(), run["totals"]["distance"])
                          for run in json.loads((self.folder / "runs.json").read_text())], expected)
        with (self.folder / "runs.csv").open() as file:
            self.assertEqual([(row["home-delivery"], float(row["travel.detour"]), float(row["distance"]))
                              for row in csv.DictReader(file)], expected)
        self.assertEqual(done.stdout.splitlines()[-1].split()[:5], ["4", "yes", "1.5", "1", "90.00"])

    def test_a_looser_setting_never_shows_a_worse_plan_however_short_the_search(self):
        for option in ("vehicles.battery.capacity=100%,101%,102%,110%,120%", "slots=1..1.1:0.02",
                       "vehicles.open=false,true", "recharge=full,partial", "without=public,nothing",
                       "traffic=1.05..1:0.01"):
            ranks = [rank(run["totals"]) for run in self.sweep(DEMO, "--vary", option, iterations=3)]
            for tighter, looser in zip(ranks, ranks[1:]):
                self.assertLessEqual(looser, (*tighter[:2], tighter[2] + 1e-6), option)
        for switch in ("home-delivery", "first-place"):
            tight, loose = (run["totals"] for run in
                            self.sweep(FIXTURES / "everything.json", "--vary", f"{switch}=yes,no", iterations=1))
            self.assertLessEqual((loose["unassigned"], loose["cost"]), (tight["unassigned"], tight["cost"] + 1e-6))

    def test_a_mistake_in_any_run_is_told_before_the_first(self):
        for option, told in (("vehicles.capcity=1", 'did you mean "capacity"'), ("slot=1", 'did you mean "slots"'),
                             ("vehicles.capacity=600,-1", "capacity=-1: vehicles[0].capacity: -1 must be 0 or more"),
                             ("vehicles.count", "write KEY=VALUES"), ("vehicles.count=1,,2", "a value is missing"),
                             ("vehicles.count=1..500", "limit of 100 values"), ("fuel=cheap", "0.09@1.75"),
                             ("vehicles.count=50%", "nothing there to change"), ("vehicles.lorry.count=1", '"lorry"')):
            self.assertIn(told, self.ampelago("sweep", *DAY, "--vary", option, "--time", "1h", exits=2).stderr)

    def test_no_input_is_overwritten(self):
        self.varied("slots=1")
        for arguments in (("runs/1.problem.json", "--plans", "runs"),
                          ("mixed.json", "--roads", "runs/1.plan.json", "--plans", "runs"),
                          ("mixed.json", "--initial", "runs/1.plan.json", "-o", "runs/1.plan.json")):
            self.assertIn("overwrite", self.ampelago("sweep", *arguments, "--vary", "slots=2", exits=2).stderr)

    def test_on_a_pool_each_run_is_a_job_with_the_same_result(self):
        self.start_coordinator()
        self.start_worker()
        question = (*DAY, "--vary", "vehicles.capacity=400,600")
        self.assertEqual(self.sweep(*question, "--pool"), self.sweep(*question))
        self.assertEqual([job["state"] for job in self.json("jobs")], ["done", "done"])

    def test_an_interrupt_compares_the_runs_so_far(self):
        sweep = self.start("ampelago", "sweep", *DAY, "--vary", "slots=1,2", "--time", "1h", "--json")
        sweep.stderr.readline()
        sweep.send_signal(signal.SIGINT)
        self.assertEqual([run["settings"] for run in json.loads(sweep.communicate()[0])], [{"slots": 1}])
        self.assertEqual(sweep.returncode, 1)
