"""Starting from an earlier plan."""

import json

from city import write_city
from support import DEMO, EXAMPLES, FIXTURES, PoolTest, rank

FLEET, ORDERS = EXAMPLES / "fleet.json", EXAMPLES / "orders.csv"
RULES = FIXTURES / "fleet"


class Initial(PoolTest):
    def earlier(self, *problem, **search):
        plan = self.solve(*problem, search=("-o", "earlier.json", "-o", "earlier.sol"), **search)
        return plan["totals"]

    def test_a_short_search_never_ends_worse_than_its_start(self):
        good = self.earlier(DEMO, iterations=5000)
        self.assertGreater(rank(self.solve(DEMO, iterations=1)["totals"]), rank(good))
        for start in ("earlier.json", "earlier.sol"):
            plan = self.solve(DEMO, iterations=1, search=("--initial", start))
            self.assertLessEqual(rank(plan["totals"]), (0, good["vehicles"], good["distance"] + 1e-6))
            self.assertEqual(plan["search"]["history"][0]["source"], "initial")

    def test_a_divided_search_goes_on_from_it(self):
        write_city(self.folder / "city.json", 1000)
        good = self.earlier("city.json", iterations=5000)
        plan = self.solve("city.json", iterations=20, search=("--initial", "earlier.json"))
        self.assertGreater(plan["search"]["parts"], 0)
        self.assertLessEqual(rank(plan["totals"]), rank(good))

    def test_after_orders_have_changed_the_rest_is_kept_and_all_are_served(self):
        self.earlier(FLEET, "--orders", ORDERS)
        rows = [row for row in ORDERS.read_text().splitlines() if not row.startswith(("Mill,", "School,"))]
        (self.folder / "new.csv").write_text("\n".join([*rows, "School,53.01,-1.2,,600,,,", "New,53.02,-1.2,,1,,,"]))
        done = self.ampelago("solve", FLEET, "--orders", "new.csv", "--initial", "earlier.json", "--iterations", 200,
                             "-o", "earlier.json")
        self.assertIn("still serves 30 of 32 customers", done.stderr)
        self.assertEqual(self.checked(FLEET, "earlier.json", "--orders", "new.csv")["status"], "complete")

    def test_a_queued_job_keeps_its_start_through_a_crash(self):
        good = self.earlier(DEMO, iterations=5000)
        coordinator = self.start_coordinator()
        job = self.submit(DEMO, "--initial", "earlier.json", "--iterations", 1)
        coordinator.kill()
        coordinator.wait()
        self.start_coordinator()
        self.start_worker()
        self.assertLessEqual(rank(self.json("wait", job)["totals"]), rank(good))
        refusal = self.ask(self.connect(), type="submit", problem=DEMO.read_text(), initial=json.dumps({"routes": []}))
        self.assertEqual(refusal["code"], "bad-input")

    def test_a_file_that_is_no_plan_is_refused_before_the_search(self):
        refusal = self.ampelago("solve", DEMO, "--initial", ORDERS, exits=2)
        self.assertIn("orders.csv:1: this is no plan", refusal.stderr)

    def test_a_plan_with_breaks_or_skipped_customers_is_kept(self):
        for name in ("lunch-on-the-road", "lunch-while-charging", "worth-it-together", "on-the-road", "fleet-36"):
            problem, start = RULES / f"{name}.json", RULES / f"{name}.plan.json"
            given = self.json("check", problem, start)["totals"]
            plan = self.solve(problem, iterations=1, search=("--initial", start), exits=(0, 3))
            measure = "cost" if json.loads(problem.read_text()).get("objective") == "cost" else "vehicles"
            self.assertLessEqual((plan["totals"]["unassigned"], plan["totals"][measure]),
                                 (given["unassigned"], given[measure] + 1e-6), name)
            self.assertEqual(plan["search"]["history"][0]["source"], "initial", name)

    def test_a_plan_that_breaks_a_new_rule_is_repaired(self):
        """Each case changes the first vehicle type or the last customer, and says how many are then still served."""
        for name, vehicle, customer, kept in (
            ("volume", {"capacity": [1000, 5]}, {}, 2),
            ("volume", {"max_orders": 1}, {}, 2),
            ("volume", {}, {"pickup": [0, 6], "demand": [50, 4]}, 3),
            ("chilled", {"skills": ["lift"]}, {"needs": ["lift"]}, 2),
            ("overtime", {"max_duration": 130}, {}, 1),
            ("overtime", {"max_distance": 130}, {}, 1),
            ("overtime", {"breaks": [{"duration": 30, "elapsed": [60, 90]}]}, {}, 2),
            ("lunch-on-the-road", {"breaks": [{"duration": 20, "window": [300, 310]}]}, {}, 1),
            ("lunch-on-the-road", {"breaks": None}, {}, 1),
            ("worth-it-together", {}, {"penalty": None}, 3),
            ("on-the-road", {"aboard": ["d", "b"]}, {}, 1),
        ):
            with self.subTest(name=name, vehicle=vehicle, customer=customer):
                problem, start = json.loads((RULES / f"{name}.json").read_text()), RULES / f"{name}.plan.json"
                problem["vehicles"][0].update(vehicle)
                problem["customers"][-1].update(customer)
                (self.folder / "changed.json").write_text(json.dumps(problem))
                self.ampelago("check", "changed.json", start, exits=1)
                done = self.ampelago("solve", "changed.json", "--initial", start, "--iterations", 50, "--islands", 1,
                                     "-o", "plan.json")
                self.assertIn(f"still serves {kept} of", done.stderr)
                self.assertEqual(self.checked("changed.json", "plan.json")["status"], "complete")
