"""Loads, skills, priorities, optional customers, the working day and ties, through the commands."""

import itertools
import json
import math
import random
import unittest

from city import make_city
from support import FIXTURES, SOURCE, EndToEnd, is_no_worse

STRATEGIES = sorted(path.stem for path in (SOURCE / "proto" / "strategies").glob("*.json"))
VAN = {"id": "van", "start": "depot"}


def on_plane(spots, vehicles, customers, **rest):
    """At 60 km/h, so that kilometres are minutes. A customer lives at the spot of its own name."""
    return {"travel": {"metric": "euclidean", "speed": 60}, "objective": "distance",
            "locations": [{"id": name, "x": x, "y": y} for name, (x, y) in {"depot": (0, 0), **spots}.items()],
            "vehicles": vehicles, "customers": [{"location": entry["id"], **entry} for entry in customers], **rest}


def one_order(vehicle=None, customer=None, **rest):
    return on_plane({"A": (30, 0)}, [{**VAN, **(vehicle or {})}], [{"id": "A", **(customer or {})}], **rest)


def served(route):
    return [stop["customer"] for stop in route["stops"] if stop["type"] == "delivery"]


class FleetTest(EndToEnd):
    def write(self, problem):
        (self.folder / "problem.json").write_text(json.dumps(problem))
        return "problem.json"

    def plan_for(self, problem, iterations=300, **options):
        return self.solve(self.write(problem), iterations=iterations, **options)


class Rules(FleetTest):
    def test_no_small_problem_ends_worse_than_the_plan_beside_it(self):
        problems = [path for path in sorted((FIXTURES / "fleet").iterdir()) if not path.name.endswith(".plan.json")]
        self.assertEqual(len(problems), 21)
        for problem in problems:
            with self.subTest(problem.name):
                known = self.checked(problem, problem.with_suffix(".plan.json"))
                found = self.solve(problem, iterations=1000, exits=(0, 3))
                self.assertTrue(is_no_worse(json.loads(problem.read_text()), found, known), (found["totals"], known))

    def test_tight_pickups_are_served_in_the_shortest_order_that_fits(self):
        for seed in range(8):
            chance = random.Random(seed)
            spots = {name: (chance.randint(-20, 20), chance.randint(-20, 20)) for name in "ABCDEF"}
            demands = [chance.randint(0, 9) for _ in spots]
            orders = [{"id": name, "demand": demand, "pickup": pickup}
                      for name, demand, pickup in zip(spots, demands, chance.sample(demands, 6))]
            lengths = [sum(itertools.starmap(math.dist, itertools.pairwise(
                           [(0, 0), *(spots[order["id"]] for order in tour), (0, 0)])))
                       for tour in itertools.permutations(orders)
                       if max(itertools.accumulate(order["pickup"] - order["demand"] for order in tour)) <= 0]
            plan = self.plan_for(on_plane(spots, [{**VAN, "count": 1, "capacity": sum(demands)}], orders), 2000)
            self.assertAlmostEqual(plan["totals"]["distance"], min(lengths), delta=1e-4, msg=seed)

    def test_a_far_cluster_is_served_or_skipped_as_a_whole(self):
        spots = {f"F{k}": (100 + k % 5 * 0.1, k // 5 * 0.1) for k in range(25)}
        for penalty, skipped in ((9, 0), (7, 25)):
            orders = [{"id": "A"}, *({"id": name, "penalty": penalty} for name in spots)]
            problem = on_plane({"A": (1, 0), **spots}, [{**VAN, "costs": {"distance": 1}}], orders, objective="cost")
            plan = self.plan_for(problem, 2000)
            self.assertEqual((len(plan.get("skipped", [])), plan["status"]), (skipped, "complete"))

    def test_every_strategy_and_a_divided_job_keep_all_the_rules(self):
        for strategy in STRATEGIES:
            with self.subTest(strategy):
                self.plan_for(carrier(20), 20, islands=1, search=("--strategy", strategy))
        plan = self.plan_for(carrier(210), 600)
        self.assertTrue(any(route.get("breaks") for route in plan["routes"]))


def carrier(customers):
    city = {**make_city(customers), "objective": "cost", "loads": [{"id": "weight"}, {"id": "volume"}]}
    van = {**city["vehicles"][0], "capacity": [100, 30], "max_duration": 420, "regular_duration": 240,
           "breaks": [{"duration": 20, "elapsed": [60, 150]}], "costs": {"distance": 1, "duration": 9, "overtime": 5}}
    city["vehicles"] = [van, {**van, "id": "cooler", "skills": ["fridge"], "speed_factor": 0.9, "max_orders": 9}]
    for k, order in enumerate(city["customers"]):
        order["demand"] = [order["demand"], k % 4]
        order.update([{"needs": ["fridge"]}, {"pickup": [5, 3]}, {"priority": 3}, {"penalty": 8}, {}][k % 5])
    return city


class WorkingDay(FleetTest):
    def test_a_route_leaves_late_where_tardiness_is_cheaper_than_waiting_or_the_only_way(self):
        orders = [{"id": "A", "window": [0, 20]}, {"id": "B", "window": [300, 400]}]
        one_way = {"metric": "matrix", "speed": 60, "distances": [[0, 10, 500], [500, 0, 10], [10, 500, 0]]}
        for van, roads, departure in (({"costs": {"duration": 60, "tardiness": 6}}, {"travel": one_way}, 280),
                                      ({"costs": {"tardiness": 6}, "max_duration": 60}, {}, 260)):
            plan = self.plan_for(on_plane({"A": (10, 0), "B": (20, 0)}, [{**VAN, "count": 1, **van}], orders,
                                          objective="cost", windows="soft", **roads))
            self.assertAlmostEqual(plan["routes"][0]["stops"][0]["departure"], departure, delta=1e-4)

    def test_a_short_day_is_driven_in_the_one_quick_hour(self):
        speeds = [{"from": start, "speed": speed} for start, speed in ((0, 10), (610, 120), (645, 10))]
        plan = self.plan_for(one_order({"max_duration": 30}, travel={"metric": "euclidean", "speeds": speeds}))
        self.assertAlmostEqual(plan["totals"]["duration"], 30, delta=1e-4)

    def test_a_break_that_is_never_due_may_be_longer_than_the_day(self):
        plan = self.plan_for(one_order({"max_duration": 60, "breaks": [{"duration": 90, "elapsed": [240, 270]}]}))
        self.assertEqual(plan["totals"]["duration"], 60)

    def test_a_break_without_length_may_start_with_another(self):
        problem = self.write(one_order({"breaks": [{"duration": length, "window": [0, 9]} for length in (5, 0)]}))
        route = {"vehicle": "van", "breaks": [{"index": index, "start": 2} for index in (0, 1)],
                 "stops": [{"type": "start", "departure": 0}, {"type": "delivery", "customer": "A"}, {"type": "end"}]}
        (self.folder / "plan.json").write_text(json.dumps({"format": "ampelago-plan/1", "routes": [route]}))
        self.assertIn("valid", self.ampelago("check", problem, "plan.json").stdout)


class Ties(FleetTest):
    def test_the_cheaper_vehicle_drives_the_same_distance(self):
        problem = one_order()
        problem["vehicles"] = [{**VAN, "id": "lorry", "capacity": 90, "costs": {"fixed": 300}},
                               {**VAN, "capacity": 9, "costs": {"fixed": 50}}]
        self.assertEqual(self.plan_for(problem)["totals"]["cost"], 50)

    def test_the_faster_charger_is_taken_at_the_same_place(self):
        stations = [{"id": name, "location": "A", "power": power} for name, power in (("slow", 3.7), ("fast", 150))]
        for listed in (stations, stations[::-1]):
            plan = self.plan_for(one_order({"battery": {"capacity": 40}, "consumption": 1}, stations=listed))
            self.assertEqual({stop.get("station") for stop in plan["routes"][0]["stops"]}, {None, "fast"})


class Reasons(FleetTest):
    def assert_left_out(self, problem, code, advice):
        (entry,) = self.plan_for(problem, exits=3)["unassigned"]
        self.assertEqual((entry["customer"], entry["code"]), ("A", code))
        self.assertIn(advice, entry["reason"])

    def test_each_new_way_of_being_left_out_names_what_would_help(self):
        self.assert_left_out(one_order(customer={"needs": ["crane"]}), "no-skill", '"crane"')
        self.assert_left_out(one_order({"capacity": [9, 2]}, {"pickup": [1, 3]}, loads=[{"id": "kg"}, {"id": "bulk"}]),
                             "too-heavy", "pickup of 3 in bulk")
        self.assert_left_out(one_order({"max_duration": 59}), "too-long", "max_duration")
        self.assert_left_out(one_order({"max_distance": 59}), "too-long", "max_distance")
        self.assert_left_out(one_order({"max_orders": 0}), "no-room", "max_orders")
        self.assert_left_out(on_plane({"A": (1, 0), "B": (50, 0)}, [{**VAN, "count": 1, "max_orders": 1}],
                                      [{"id": "A"}, {"id": "B", "priority": 1}]), "no-room", "Raise its priority")

    def test_a_reason_is_not_called_proven_when_another_rule_is_the_cause(self):
        problem = one_order(customer={"location": None, "locker": "P"},
                            lockers=[{"id": "P", "location": "A", "capacity": 1}])
        problem["customers"].append({"id": "B", "locker": "P", "priority": 5})
        self.assert_left_out(problem, "no-room", "Raise its priority")
        self.assert_left_out(one_order({"count": 1, "skills": ["crane"], "aboard": []},
                                       {"needs": ["crane"], "demand": 1}), "no-room", "add a vehicle")

    def test_parking_counts_toward_a_day_that_is_too_long(self):
        problem = one_order({"max_duration": 70})
        problem["locations"][1]["parking"] = 11
        self.assert_left_out(problem, "too-long", "max_duration")


class BadInput(FleetTest):
    def test_each_error_names_the_field_and_the_fix(self):
        lunch = {"duration": 30, "elapsed": [0, 10]}
        for problem, message in [
            (one_order(customer={"demand": [1, 2]}), r"demand.*has 2 amounts.*list each under \"loads\""),
            (one_order(customer={"penalty": 5}), r"penalty.*add \"objective\": \"cost\""),
            (one_order(customer={"penalty": 5, "priority": 1}, objective="cost"), "keep the priority"),
            (one_order(customer={"priority": 10}), "priority.*write 0 to 9"),
            (one_order({"shift": [0, 20], "breaks": [lunch]}), r"breaks\[0\].*shorten the break"),
            (one_order({"breaks": [{"duration": 30}]}), r"breaks\[0\].*give either"),
            (one_order({"breaks": [lunch] * 5}), "breaks.*limit of 4"),
            (one_order({"aboard": ["A"]}), r"add \"count\": 1"),
            (one_order({"capacity": 1, "collected": 2}), "collected.*correct one"),
            (one_order(loads=[{"id": str(k)} for k in range(9)]), "loads.*limit of 8"),
        ]:
            with self.subTest(message):
                self.assertRegex(self.ampelago("solve", self.write(problem), exits=2).stderr, message)

    def test_a_skill_that_no_vehicle_has_gets_the_nearest_name(self):
        problem = self.write(one_order({"skills": ["crane", "fridge"]}, {"needs": ["frigde"]}))
        self.assertRegex(self.ampelago("convert", problem, "--json").stderr, 'needs "frigde".*did you mean "fridge"')


class NamedVans(FleetTest):
    def test_five_thousand_alike_types_give_the_plan_of_one_type(self):
        city = make_city(40)
        plain = self.plan_for(city)
        named = self.plan_for({**city, "vehicles": [{**city["vehicles"][0], "id": f"van {k}", "count": 1}
                                                    for k in range(5000)]})
        self.assertEqual([served(route) for route in named["routes"]], [served(route) for route in plain["routes"]])
        self.assertEqual(len({route["vehicle"] for route in named["routes"]}), len(named["routes"]))

    def test_a_named_van_keeps_its_round_through_a_warm_start(self):
        rounds = {"van 4": "ACB", "van 2": "DE"}
        spots = {"A": (10, 0), "B": (20, 5), "C": (10, 9), "D": (-10, 0), "E": (-20, 0)}
        vans = [{**VAN, "id": f"van {k}", "count": 1, "capacity": 3} for k in range(5)]
        routes = [{"vehicle": van, "stops": [{"type": "start", "departure": 0},
                                             *({"type": "delivery", "customer": name} for name in names),
                                             {"type": "end"}]} for van, names in rounds.items()]
        (self.folder / "first.json").write_text(json.dumps({"format": "ampelago-plan/1", "routes": routes}))
        plan = self.plan_for(on_plane(spots, vans, [{"id": name, "demand": 1} for name in spots]),
                             search=("--initial", "first.json"))
        found = {route["vehicle"]: "".join(served(route)) for route in plan["routes"]}
        self.assertIn(found["van 4"], ("ABC", "CBA"))
        self.assertIn(found["van 2"], ("DE", "ED"))


if __name__ == "__main__":
    unittest.main()
