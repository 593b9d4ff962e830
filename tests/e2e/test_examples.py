"""Each example shows its feature, and the schemas describe the real files."""

import json
import re
from pathlib import Path

import jsonschema
from support import EXAMPLES, FIXTURES, SOURCE, EndToEnd

PROBLEM_SCHEMA, PLAN_SCHEMA = (json.loads((SOURCE / "schema" / f"{name}.schema.json").read_text())
                               for name in ("problem", "plan"))
# The first is only for editors, and the others cannot stand beside the fixture's matrices.
KEYS_NOT_IN_FIXTURE = {"$schema", "detour", "rounding", "speed"}


def stops(plan, kind):
    return [stop for route in plan["routes"] for stop in route["stops"] if stop["type"] == kind]


def customers_by_route(plan):
    return [[stop["customer"] for stop in route["stops"] if stop["type"] == "delivery"] for route in plan["routes"]]


def keys_in(value):
    if isinstance(value, dict):
        return set(value).union(*map(keys_in, value.values()))
    return set().union(*map(keys_in, value)) if isinstance(value, list) else set()


def schema_keys(value):
    if isinstance(value, dict):
        return set(value.get("properties", ())).union(*map(schema_keys, value.values()))
    return set().union(*map(schema_keys, value)) if isinstance(value, list) else set()


class Examples(EndToEnd):
    def example(self, name, *overrides, exits=0):
        plan = self.solve(EXAMPLES / f"{name}.json", *overrides, exits=exits)
        jsonschema.validate(plan, PLAN_SCHEMA)
        return plan

    def test_every_example_has_a_test_and_a_line_in_the_index(self):
        for path in EXAMPLES.glob("*.json"):
            self.assertIn(f'self.example("{path.stem}"', Path(__file__).read_text())
            self.assertIn(f"`{path.name}`", (EXAMPLES / "README.md").read_text())

    def test_the_schemas_take_what_the_reader_takes_and_refuse_a_misspelt_key(self):
        for path in (*EXAMPLES.glob("*.json"), *FIXTURES.glob("every*.json"), *FIXTURES.glob("tiny/tiny-1*"),
                     *FIXTURES.glob("fleet/*.json")):
            schema = PLAN_SCHEMA if path.name.endswith(".plan.json") else PROBLEM_SCHEMA
            jsonschema.validate(json.loads(path.read_text()), schema)
            if schema is PROBLEM_SCHEMA:
                jsonschema.validate(json.loads(self.ampelago("convert", path, "--json").stdout), schema)
        for name in ("misspelt-key", "swapped-lat-lon"):
            with self.assertRaises(jsonschema.ValidationError):
                jsonschema.validate(json.loads((FIXTURES / "cases" / f"{name}.json").read_text()), PROBLEM_SCHEMA)

    def test_the_schema_and_the_reader_refuse_the_same_misuse_of_a_fleet_rule(self):
        lunch = {"duration": 30, "window": [600, 700]}
        for entries, keys in (("vehicles", {"breaks": [lunch] * 5}),
                              ("vehicles", {"breaks": [{"duration": 30}]}),
                              ("vehicles", {"breaks": [{**lunch, "elapsed": [0, 200]}]}),
                              ("vehicles", {"aboard": []}),
                              ("vehicles", {"speed_factor": 0}),
                              ("customers", {"priority": 10}),
                              ("customers", {"priority": 1, "penalty": 5}),
                              ("customers", {"pickup": [1] * 9}),
                              ("customers", {"details": {"floor": 3}})):
            with self.subTest(keys):
                problem = json.loads((EXAMPLES / "optional.json").read_text())
                problem[entries][0].update(keys)
                (self.folder / "bad.json").write_text(json.dumps(problem))
                self.assertIn(f"{entries}[0]", self.ampelago("convert", "bad.json", "--json", exits=2).stderr)
                with self.assertRaises(jsonschema.ValidationError):
                    jsonschema.validate(problem, PROBLEM_SCHEMA)

    def test_a_problem_keeps_every_key_of_the_schema(self):
        """A new key fails here until the fixture has it, and the fixture then shows where it is lost."""
        given = json.loads((FIXTURES / "every-key.json").read_text())
        self.assertEqual(schema_keys(PROBLEM_SCHEMA) - keys_in(given), KEYS_NOT_IN_FIXTURE)
        self.assertEqual(json.loads(self.ampelago("convert", FIXTURES / "every-key.json", "--json").stdout), given)

    def test_the_fleet_serves_its_order_list(self):
        self.assertEqual(self.example("fleet")["routes"], [])
        self.assertTrue(stops(self.example("fleet", "--orders", EXAMPLES / "orders.csv"), "locker"))

    def test_the_demo_needs_charging(self):
        self.assertGreater(self.example("demo")["totals"]["charges"], 0)

    def test_a_partial_charge_takes_only_what_is_needed(self):
        # 120 km at 0.25 kWh, from 20 kWh down to the reserve of 2.
        self.assertAlmostEqual(sum(stop["charged"] for stop in stops(self.example("charging"), "charge")), 12)
        full = stops(self.example("charging", "--recharge", "full"), "charge")
        self.assertEqual({round(stop["battery"] + stop["charged"], 6) for stop in full}, {24})

    def test_a_swap_is_paid_for_only_where_a_charge_would_be_too_slow(self):
        plan = self.example("swaps")
        self.assertEqual([stop["station"] for stop in stops(plan, "charge")], ["swap", "slow"])
        self.assertEqual(plan["totals"]["costs"]["swapping"], 14)

    def test_the_locker_is_filled_and_the_farthest_homes_are_spared(self):
        plan = self.example("lockers")
        self.assertEqual([sorted(stop["customers"]) for stop in stops(plan, "locker")], [["1001", "1003", "1004"]])

    def test_a_customer_is_met_at_the_place_that_suits_the_route(self):
        chosen = {stop["customer"]: stop["location"] for stop in stops(self.example("places"), "delivery")}
        self.assertEqual(chosen, {"1001": "office", "1002": "terrace", "1003": "campus"})

    def test_a_van_leaves_after_the_rush_hour(self):
        self.assertAlmostEqual(stops(self.example("traffic"), "start")[0]["departure"], 9 * 60, places=4)

    def test_the_heavy_load_is_dropped_before_the_climb(self):
        self.assertEqual([stop["customer"] for stop in stops(self.example("hills"), "delivery")], ["bricks", "post"])

    def test_an_open_route_ends_at_its_last_stop(self):
        plan = self.example("open-routes")
        self.assertEqual((stops(plan, "end"), plan["totals"]["distance"]), ([], 30))

    def test_soft_windows_serve_late_what_hard_ones_leave_out(self):
        totals = self.example("soft-windows")["totals"]
        self.assertEqual((totals["late"], totals["tardiness"]), (1, 15))
        self.assertEqual(self.example("soft-windows", "--windows", "hard", exits=3)["totals"]["unassigned"], 1)

    def test_one_van_reloads_for_a_second_trip(self):
        plan = self.example("reloads")
        self.assertEqual((plan["totals"]["vehicles"], len(stops(plan, "reload"))), (1, 1))

    def test_one_way_roads_set_the_order(self):
        order = [stop["customer"] for stop in stops(self.example("roads"), "delivery")]
        self.assertEqual(order, ["bakery", "school", "clinic"])

    def test_the_fuel_van_takes_what_is_beyond_the_electric_one(self):
        plan = self.example("mixed-fleet")
        served = {route["vehicle"]: [stop.get("customer") for stop in route["stops"][1:-1]] for route in plan["routes"]}
        self.assertEqual((served["diesel"], sorted(served["e-van"])), (["quarry"], ["library", "market"]))
        self.assertGreater(plan["totals"]["costs"]["energy"], 0)

    def test_volume_takes_a_second_van_where_weight_would_not(self):
        plan = self.example("loads")
        self.assertEqual([len({"mattresses", "insulation"} & set(route)) for route in customers_by_route(plan)], [1, 1])
        self.assertEqual([sum(stop["load"][k] for stop in stops(plan, "start")) for k in (0, 1)], [800, 8])

    def test_a_pickup_waits_until_there_is_room_for_it(self):
        plan = self.example("pickups")
        self.assertEqual((customers_by_route(plan)[0][-1], stops(plan, "end")[0]["load"]), ("pub", 80))
        self.assertAlmostEqual(plan["totals"]["distance"], 20 + 2 * 200 ** 0.5)

    def test_only_the_chilled_order_rides_in_the_dearer_van(self):
        plan = self.example("skills")
        served = dict(zip((route["vehicle"] for route in plan["routes"]), customers_by_route(plan)))
        self.assertEqual(served, {"fridge-van": ["fishmonger"], "van": ["bookshop"]})

    def test_one_order_with_a_priority_displaces_two_without(self):
        plan = self.example("priorities", exits=3)
        self.assertEqual(customers_by_route(plan), [["pharmacy"]])
        self.assertEqual([entry["code"] for entry in plan["unassigned"]], ["no-room", "no-room"])

    def test_optional_customers_are_served_where_they_pay_together(self):
        # The village adds 54 km and saves 75. The lighthouse would add 40 km and save 25.
        plan = self.example("optional")
        self.assertEqual((plan["status"], plan["skipped"]), ("complete", ["lighthouse"]))
        self.assertEqual((plan["totals"]["costs"]["penalties"], plan["totals"]["cost"]), (25, 64 + 25))

    def test_a_long_day_is_split_and_paid_by_the_hour(self):
        # A km takes a minute. The mill takes 120 + 10 + 2 * 30 minutes, and the dam 180 + 20.
        plan = self.example("working-day")
        mill, dam = sorted(plan["routes"], key=lambda route: route["distance"])
        self.assertAlmostEqual(mill["stops"][0]["departure"], 8 * 60 + 50, places=4)
        self.assertAlmostEqual(mill["duration"], 190, places=4)
        self.assertAlmostEqual(dam["duration"], 200, places=4)
        self.assertAlmostEqual(plan["totals"]["costs"]["duration"], 6.5 * 24, places=4)
        self.assertAlmostEqual(plan["totals"]["costs"]["overtime"], 0.5 * 12, places=4)

    def test_a_break_during_a_charge_does_not_lengthen_the_day(self):
        # 180 minutes of driving, 15 of service, and 45 for 15 kWh at 20 kW.
        plan = self.example("breaks")
        (lunch,), (charge,) = plan["routes"][0]["breaks"], stops(plan, "charge")
        self.assertTrue(charge["start"] - 1e-4 <= lunch["start"] <= charge["departure"] - 30 + 1e-4)
        self.assertAlmostEqual(plan["totals"]["duration"], 240, places=4)

    def test_a_van_under_way_reloads_for_the_order_that_is_not_aboard(self):
        (route,) = self.example("under-way")["routes"]
        self.assertEqual([(stop["location"], stop["load"]) for stop in route["stops"]],
                         [("roadside", 90), ("school", 90), ("shop", 30), ("depot", 50), ("clinic", 70), ("depot", 0)])

    def test_the_first_problem_of_the_page_on_fleet_rules_has_the_day_that_it_describes(self):
        page = (SOURCE / "docs" / "fleet-rules.md").read_text()
        (self.folder / "fish.json").write_text(re.search(r"```json\n(.*?)```", page, re.DOTALL)[1])
        plan = self.solve("fish.json")
        (route,) = plan["routes"]
        start, delivery, end = route["stops"]
        times = start["departure"], delivery["arrival"], delivery["start"], route["breaks"][0]["start"], end["arrival"]
        self.assertEqual(["%02d:%02d" % divmod(round(time), 60) for time in times],
                         ["09:55", "11:25", "11:30", "12:00", "13:45"])
        self.assertAlmostEqual(plan["totals"]["cost"], 92)

    def test_each_unassigned_customer_has_its_own_reason(self):
        plan = self.example("unassigned", exits=3)
        self.assertEqual([entry["code"] for entry in plan["unassigned"]],
                         ["too-heavy", "out-of-range", "window", "locker-full"])
