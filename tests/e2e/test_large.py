"""Problems that are searched in parts."""

import json
import os
import resource
import signal
import unittest

from city import make_city, write_city
from support import PoolTest

CUSTOMERS = 2000
SANITIZED = os.environ.get("AMPELAGO_SANITIZED") == "1"


class Large(PoolTest):
    def solve_city(self, city, **options):
        (self.folder / "city.json").write_text(json.dumps(city))
        return self.solve("city.json", **{"iterations": 400, **options})

    def test_parts_improve_the_plan_and_a_run_can_be_repeated(self):
        plan = self.solve_city(make_city(CUSTOMERS), islands=3)
        history = plan["search"]["history"]
        self.assertEqual((plan["status"], history[-1]["source"]), ("complete", "parts"))
        self.assertLess(history[-1]["distance"], 0.97 * history[0]["distance"])
        self.assertEqual([island["iterations"] for island in plan["search"]["islands"]], [400] * 3)
        self.assertEqual(self.solve_city(make_city(CUSTOMERS), islands=3)["routes"], plan["routes"])

    def test_more_islands_than_one_plan_has_room_for_are_all_busy_with_several_strategies(self):
        plan = self.solve_city(make_city(2500), islands=24, iterations=40)
        search = plan["search"]
        self.assertEqual((plan["status"], search["iterations"]), ("complete", 24 * 40))
        self.assertGreater(search["population"], 1)
        self.assertGreaterEqual(search["busy"], 0.8)
        self.assertGreaterEqual(len({island["first_strategy"] for island in search["islands"]}), 3)

    def test_whole_plans_are_crossed_and_the_summary_says_what_that_gained(self):
        city = make_city(250)
        city["customers"] = [{"id": order["id"], "location": order["id"], "demand": 20} for order in city["customers"]]
        (self.folder / "city.json").write_text(json.dumps(city))
        options = ("solve", "city.json", "--iterations", 1000, "--islands", 4, "-o")
        done = self.ampelago(*options, "plan.json")
        plan = self.checked("city.json", "plan.json")
        crossover = plan["search"]["gains"]["crossover"]
        self.assertEqual((plan["search"]["population"], plan["search"]["busy"]), (4, 1))
        self.assertGreater(crossover["gain"], 0)
        self.assertRegex(done.stdout + done.stderr,
                         rf"100% busy on 4 plans;.* crossover [\d.]+ in {crossover['count']} ")
        self.ampelago(*options, "again.json")
        self.assertEqual(self.checked("city.json", "again.json")["routes"], plan["routes"])

    def test_a_short_fleet_is_all_used_and_each_customer_left_out_has_its_reason(self):
        city = make_city(CUSTOMERS)
        city["vehicles"][0]["count"] = 90
        city["customers"][5]["demand"] = 101
        city["locations"].append({"id": "moon", "x": 500, "y": 0})
        city["customers"].append({"id": "far", "location": "moon"})
        plan = self.solve_city(city, exits=3)
        codes = {entry["customer"]: entry["code"] for entry in plan["unassigned"]}
        self.assertEqual((codes.pop("C5"), codes.pop("far")), ("too-heavy", "out-of-range"))
        self.assertEqual((set(codes.values()), plan["totals"]["vehicles"]), ({"no-room"}, 90))

    def test_a_customer_at_the_end_of_a_long_chain_of_stations_is_served(self):
        city = make_city(CUSTOMERS)
        for k, (x, y) in enumerate([(80, 28), (130, 0), (190, 0), (250, 20), (270, 75)]):
            city["locations"].append({"id": f"way{k}", "x": x, "y": y})
            city["stations"].append({"id": f"way{k}", "location": f"way{k}", "power": 100})
        city["customers"].append({"id": "far", "location": "way4"})
        self.assertEqual(self.solve_city(city)["status"], "complete")

    def test_cells_that_are_built_late_in_a_short_run_still_get_full_routes(self):
        city = make_city(20000)
        city.update(stations=[], vehicles=[{"id": "van", "start": "depot", "capacity": 100}],
                    customers=[{"id": one["id"], "location": one["id"], "demand": 1} for one in city["customers"]])
        (self.folder / "city.json").write_text(json.dumps(city))
        totals = json.loads(self.ampelago("solve", "city.json", "--time", "1s", "--islands", 1, "--json",
                                          exits=(0, 3)).stdout)["totals"]
        self.assertLessEqual(20 * totals["vehicles"], 20000 - totals["unassigned"])

    def test_one_vehicle_serves_everyone(self):
        city = make_city(1300)
        city["vehicles"] = [{"id": "bike", "start": "depot", "count": 1}]
        city["customers"] = [{"id": order["id"], "location": order["id"]} for order in city["customers"]]
        self.assertEqual(self.solve_city(city, iterations=20)["totals"]["unassigned"], 0)

    def test_it_ends_when_nobody_can_be_served(self):
        for customers in (250, CUSTOMERS):
            city = make_city(customers)
            city["vehicles"][0]["capacity"] = 0.5
            self.assertEqual(self.solve_city(city, iterations=10**9, exits=3)["totals"]["unassigned"], customers)

    def test_whole_plans_that_must_leave_customers_out_keep_the_islands_busy(self):
        city = make_city(250)
        city["vehicles"][0]["count"] = 6
        self.assertEqual(self.solve_city(city, islands=3, exits=3)["search"]["busy"], 1)

    def test_a_job_outlasts_its_worker_and_its_coordinator(self):
        city = write_city(self.folder / "city.json", CUSTOMERS)
        coordinator, doomed, worker = self.start_coordinator(), self.start_worker(), self.start_worker()
        job = self.submit(city, "--time", "1h")
        self.status_once(job, lambda status: status["totals"] and status["islands"] == 2)
        doomed.send_signal(signal.SIGKILL)
        seen = self.status_once(job, lambda status: status["islands"] == 1 and not status["totals"]["unassigned"])
        coordinator.send_signal(signal.SIGKILL)
        coordinator.wait()
        coordinator = self.start_coordinator()
        self.status_once(job, lambda status: status["iterations"] > seen["iterations"] and status["islands"])
        self.ampelago("cancel", job)
        self.ampelago("result", job, "-o", "plan.json")
        self.assertLessEqual(self.checked(city, "plan.json")["totals"]["distance"], seen["totals"]["distance"])
        self.stop(worker, coordinator)

    def test_a_problem_of_several_slices_reaches_the_worker(self):
        coordinator, worker = self.start_coordinator(), self.start_worker()
        text = json.dumps(make_city(50)).encode().replace(b", ", b"," + b" " * 12000)
        self.assertGreater(len(text), 8 * 2**20)
        client = self.connect()
        job = self.ask(client, type="submit", problem=text, budget={"iterations": 10})["job"]
        self.ampelago("wait", job)
        last = self.ask(client, type="fetch", job=job, offset=len(text) - 5, most=100)
        self.assertEqual((last["problem"], last["size"]), (text[-5:], len(text)))
        self.assertEqual(self.ask(client, type="fetch", job=job, offset=2**62, most=2**62)["problem"], b"")
        self.stop(worker, coordinator)

    def test_a_worker_fetches_a_problem_once_for_several_jobs(self):
        city = write_city(self.folder / "city.json", 50)
        coordinator, worker = self.start_coordinator(), self.start_worker(islands=2)
        for _ in range(2):
            self.ampelago("submit", city, "--iterations", 10, "--wait")
        self.stop(worker, coordinator)
        self.assertEqual((worker.log().count("started an island"), worker.log().count("fetching")), (4, 1))

    @unittest.skipIf(SANITIZED, "a sanitizer needs all the address space")
    def test_a_worker_without_the_memory_refuses_before_it_fetches(self):
        city = write_city(self.folder / "city.json", 40000)
        coordinator, worker = self.start_coordinator(), self.start_worker()
        self.eventually(lambda: self.json("workers"))
        with open(f"/proc/{worker.pid}/statm") as figures:
            limit = int(figures.read().split()[0]) * os.sysconf("SC_PAGE_SIZE") + 8 * 2**20
        resource.prlimit(worker.pid, resource.RLIMIT_AS, (limit, limit))
        refusal = self.ampelago("submit", city, "--wait", exits=1).stderr
        self.assertRegex(refusal, r"needs about \d+ MB of memory, and \d+ MB are free")
        self.stop(worker, coordinator)
        self.assertNotIn("fetching", worker.log())

    def test_a_problem_past_the_limit_is_refused(self):
        problem = {**make_city(1), "customers": [0] * 1000001}
        (self.folder / "huge.json").write_text(json.dumps(problem))
        self.assertRegex(self.ampelago("solve", "huge.json", exits=2).stderr, "customers.*1000000")
