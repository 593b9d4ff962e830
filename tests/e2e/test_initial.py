"""Starting from an earlier plan."""

import json

from city import write_city
from support import DEMO, EXAMPLES, PoolTest, rank

FLEET, ORDERS = EXAMPLES / "fleet.json", EXAMPLES / "orders.csv"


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
