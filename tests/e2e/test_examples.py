"""Each example shows its feature, and the schemas describe the real files."""

import json
from pathlib import Path

import jsonschema
from support import EXAMPLES, FIXTURES, SOURCE, EndToEnd

PROBLEM_SCHEMA, PLAN_SCHEMA = (json.loads((SOURCE / "schema" / f"{name}.schema.json").read_text())
                               for name in ("problem", "plan"))
# The first is only for editors, and the others cannot stand beside the fixture's matrices.
KEYS_NOT_IN_FIXTURE = {"$schema", "detour", "rounding", "speed"}


def stops(plan, kind):
    return [stop for route in plan["routes"] for stop in route["stops"] if stop["type"] == kind]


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
        for path in (*EXAMPLES.glob("*.json"), *FIXTURES.glob("everything*.json"), *FIXTURES.glob("tiny/tiny-1*")):
            schema = PLAN_SCHEMA if path.name.endswith(".plan.json") else PROBLEM_SCHEMA
            jsonschema.validate(json.loads(path.read_text()), schema)
            if schema is PROBLEM_SCHEMA:
                jsonschema.validate(json.loads(self.ampelago("convert", path, "--json").stdout), schema)
        for name in ("misspelt-key", "swapped-lat-lon"):
            with self.assertRaises(jsonschema.ValidationError):
                jsonschema.validate(json.loads((FIXTURES / "cases" / f"{name}.json").read_text()), PROBLEM_SCHEMA)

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

    def test_each_unassigned_customer_has_its_own_reason(self):
        plan = self.example("unassigned", exits=3)
        self.assertEqual([entry["code"] for entry in plan["unassigned"]],
                         ["too-heavy", "out-of-range", "window", "locker-full"])
