"""Each vehicle type has its own evaluator, and none stands for the whole fleet."""

import json
import unittest

from city import make_city
from support import DEMO, SOURCE, EndToEnd

SPARE = {"id": "spare", "count": 0, "start": "depot", "capacity": 1e6, "reload": 10, "costs": {"fixed": 500}}
STRATEGIES = sorted(path.stem for path in (SOURCE / "proto" / "strategies").glob("*.json"))


def mixed_city(customers):
    """Three types at two depots. One of them reloads, and so needs the general evaluator."""
    city = make_city(customers)
    city["vehicles"] += [{"id": "lorry", "start": "S0", "capacity": 150, "count": 1},
                         {"id": "bike", "start": "S63", "capacity": 20, "count": 2, "reload": 5}]
    return city


class VehicleTypes(EndToEnd):
    def plan_for(self, problem, vehicles, **options):
        (self.folder / "problem.json").write_text(json.dumps({**problem, "vehicles": vehicles}))
        return self.solve("problem.json", **options)

    def assert_order_is_free(self, problem, **options):
        given = self.plan_for(problem, problem["vehicles"], **options)
        reordered = self.plan_for(problem, [SPARE, *reversed(problem["vehicles"])], **options)
        self.assertEqual(given["routes"], reordered["routes"])
        return given

    def test_a_type_without_vehicles_changes_neither_the_evaluator_nor_the_plan(self):
        demo = json.loads(DEMO.read_text())
        plain = self.plan_for(demo, demo["vehicles"])
        with_spare = self.plan_for(demo, [{**SPARE, "start": demo["vehicles"][0]["start"]}, *demo["vehicles"]])
        self.assertEqual(with_spare["search"]["settings"]["evaluator"], "constant-time")
        self.assertEqual(with_spare["routes"], plain["routes"])

    def test_the_costs_of_a_type_without_vehicles_do_not_count(self):
        city = {**make_city(30), "objective": "cost"}
        self.assert_order_is_free(city, iterations=200, islands=1)
        self.assertIn("all costs are 0", self.ampelago("convert", "problem.json", "--json").stderr)

    def test_a_position_that_is_in_time_only_by_way_of_a_reload_is_found(self):
        minutes = [[0, 10, 10], [10, 0, 100], [10, 100, 0]]
        problem = {"travel": {"metric": "matrix", "distances": minutes, "durations": minutes},
                   "locations": [{"id": name} for name in ("depot", "A", "B")],
                   "customers": [{"id": name, "location": name, "demand": 1, "window": [0, closes]}
                                 for name, closes in (("A", 15), ("B", 40))]}
        van = {"id": "van", "start": "depot", "count": 1, "capacity": 1, "reload": 0}
        self.assertEqual(self.plan_for(problem, [van], iterations=50)["totals"]["distance"], 40)

    def test_the_order_of_the_types_does_not_matter_to_any_strategy(self):
        for strategy in STRATEGIES:
            with self.subTest(strategy):
                self.assert_order_is_free(mixed_city(30), iterations=20, islands=1, search=("--strategy", strategy))

    def test_the_order_of_the_types_does_not_matter_to_a_divided_job(self):
        plan = self.assert_order_is_free(mixed_city(210), iterations=1500)
        self.assertEqual(plan["search"]["settings"]["evaluator"], "general")
        self.assertGreater(len({route["vehicle"] for route in plan["routes"]}), 1)


if __name__ == "__main__":
    unittest.main()
