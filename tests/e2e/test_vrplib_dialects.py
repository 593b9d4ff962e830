"""PyVRP's dialect of VRPLIB: mixed fleets, several depots, allowed customers and prizes, and their .sol files."""

import json
import math

from support import EndToEnd

# Node 3 is 5 from the first depot. Nodes 4 and 5 are the root of 2 and 10 from the second, and too heavy to share.
DEPOTS = """DIMENSION: 5
VEHICLES: 4
CAPACITY: 10
NODE_COORD_SECTION
1 0 0
2 100 0
3 3 4
4 101 1
5 100 10
DEMAND_SECTION
1 0
2 0
3 6
4 6
5 6
VEHICLES_DEPOT_SECTION
1 1
2 1
3 2
4 2
DEPOT_SECTION
1
2
-1
EOF
"""

# The customers are 5 and 10 from the depot, on one line.
NODES = """DIMENSION: 3
VEHICLES: 3
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
DEMAND_SECTION
1 0
2 4
3 5
"""
MIXED = NODES + """CAPACITY_SECTION
1 5
2 5
3 9
VEHICLES_FIXED_COST_SECTION
1 10
2 10
3 100
VEHICLES_UNIT_DISTANCE_COST_SECTION
1 2
2 2
3 0.5
EOF
"""
ALLOWED = NODES + """CAPACITY: 9
VEHICLES_ALLOWED_CLIENTS_SECTION
1 2
2
3 3
EOF
"""


def plain(extra):
    return f"{NODES}CAPACITY: 9\n{extra}\nEOF\n"


class Dialect(EndToEnd):
    def write(self, text, name="p.vrp"):
        (self.folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return name

    def convert(self, text):
        self.ampelago("convert", self.write(text), "-o", "p.json")
        return json.loads((self.folder / "p.json").read_text())

    def check(self, text, sol, *options, exits=0):
        return self.ampelago("check", self.write(text), self.write(sol, "p.sol"), *options, "--json", exits=exits)

    def totals(self, text, sol, *options):
        return json.loads(self.check(text, sol, *options).stdout)["totals"]

    def test_a_routes_number_is_its_vehicle_even_where_another_would_be_cheaper(self):
        self.assertEqual(self.totals(MIXED, "Route #1: 1\nRoute #2: 2\n")["cost"], 10 + 2 * 10 + 10 + 2 * 20)
        self.assertEqual(self.totals(MIXED, "Route #3: 1\nRoute #1: 2\n")["cost"], 100 + 0.5 * 10 + 10 + 2 * 20)
        self.check(MIXED, "Route #1: 1 2\n", exits=1)
        self.assertEqual(self.totals(MIXED, "Route #1:\nRoute #2: \nRoute #3: 1 2\n")["cost"], 100 + 0.5 * 20)

    def test_customers_are_numbered_after_the_depots_and_distances_are_exact(self):
        totals = self.totals(DEPOTS, "Route #2: 2\nRoute #3: 3\nRoute #4: 4\n")
        self.assertAlmostEqual(totals["distance"], 10 + 2 * math.sqrt(2) + 20)
        self.assertAlmostEqual(self.totals(DEPOTS, "Route #1: 4\n")["distance"], 2 * math.hypot(100, 10))

    def test_a_written_sol_keeps_its_vehicles_also_for_the_converted_problem(self):
        self.convert(DEPOTS)
        for problem in ("p.vrp", "p.json"):
            with self.subTest(problem):
                done = self.ampelago("solve", problem, "--iterations", 200, "-o", "plan.sol")
                self.assertNotIn("leaves out", done.stderr)
                self.assertRegex((self.folder / "plan.sol").read_text(),
                                 r"\ARoute #1: 2\nRoute #2:\nRoute #3: [34]\nRoute #4: [34]\nCost 32.828427\d*\n\Z")
                totals = json.loads(self.ampelago("check", problem, "plan.sol", "--json").stdout)["totals"]
                self.assertAlmostEqual(totals["distance"], 30 + 2 * math.sqrt(2))

    def test_only_equal_neighbours_share_a_type(self):
        for rows, expected in (("1 5\n2 5\n3 9", [(2, 5), (1, 9)]), ("3 5\n1 5\n2 9", [(1, 5), (1, 9), (1, 5)])):
            problem = self.convert(f"{NODES}CAPACITY_SECTION\n{rows}\nEOF\n")
            self.assertEqual([(vehicle["count"], vehicle["capacity"]) for vehicle in problem["vehicles"]], expected)
            self.assertEqual(problem["objective"], "distance")

    def test_a_vehicle_serves_only_its_allowed_customers(self):
        for vehicle in (1, 2, 3):
            for customer in (1, 2):
                with self.subTest(vehicle=vehicle, customer=customer):
                    allowed = (vehicle, customer) in ((1, 1), (3, 2))
                    self.check(ALLOWED, f"Route #{vehicle}: {customer}\n", exits=0 if allowed else 1)
        self.assertEqual(self.solve("p.vrp", iterations=200)["totals"]["distance"], 10 + 20)

    def test_a_customer_that_all_may_have_needs_nothing_and_one_that_none_may_is_left_out(self):
        text = plain("VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2\n2 2\n3 2")
        self.assertNotIn("needs", self.convert(text)["customers"][0])
        unassigned = self.solve("p.vrp", iterations=50, exits=3)["unassigned"]
        self.assertEqual([(entry["customer"], entry["code"]) for entry in unassigned], [("3", "no-skill")])

    def test_a_vehicle_leaves_late_to_keep_its_longest_day(self):
        text = plain("VEHICLES_MAX_DURATION: 20\nTIME_WINDOW_SECTION\n1 0 500\n2 100 110\n3 200 210")
        self.assertEqual(self.totals(text, "Route #1: 1\nRoute #2: 2\n")["duration"], 10 + 20)
        self.check(text, "Route #1: 1 2\n", exits=1)

    def test_a_limit_may_differ_by_vehicle(self):
        for key in ("VEHICLES_MAX_DURATION", "VEHICLES_MAX_DISTANCE"):
            with self.subTest(key):
                text = plain(f"{key}_SECTION\n1 19\n2 20\n3 19")
                self.check(text, "Route #1: 2\n", exits=1)
                self.assertEqual(self.totals(text, "Route #2: 2\n")["distance"], 20)

    def test_a_prize_is_lost_by_skipping_and_a_customer_without_one_is_required(self):
        text = plain("PRIZE_SECTION\n1 0\n2 0\n3 7")
        totals = self.totals(text, "Route #1: 1\n")
        self.assertEqual((totals["cost"], totals["unassigned"]), (10 + 7, 0))
        self.assertEqual(self.totals(text, "Route #1: 2\n")["unassigned"], 1)
        self.assertEqual(self.solve("p.vrp", iterations=200)["skipped"], ["3"])

    def test_prizes_alone_keep_the_usual_rounding(self):
        prizes = "PRIZE_SECTION\n1 0\n2 1\n3 7"
        for extra, rounding in (("", "nearest"), ("\nTIME_WINDOW_SECTION\n1 0 99\n2 0 99\n3 0 99", "truncate1"),
                                ("\nVEHICLES_FIXED_COST: 3", None)):
            self.assertEqual(self.convert(plain(prizes + extra))["travel"].get("rounding"), rounding)

    def test_a_saved_file_may_vary(self):
        for text in (DEPOTS, MIXED, ALLOWED):
            expected = self.convert(text)
            for varied in (text.replace("\n", "\r\n"), "\ufeff" + text, text.replace(" ", "\t"), text.lower(),
                           text.replace("\n", " \n\n"), text.rstrip(), text.encode("utf-16")):
                with self.subTest(varied):
                    self.assertEqual(self.convert(varied), expected)
        sol = "\ufeffRoute\t#3:\t1\r\nRoute #1 : 2 \r\nCost: 155\r\n"
        self.assertEqual(self.totals(MIXED, sol)["cost"], 155)

    def test_a_mistake_is_named_with_its_line_and_its_fix(self):
        for text, message in (
            (MIXED.replace("VEHICLES: 3\n", ""), ':10: CAPACITY_SECTION needs the number of vehicles; add "VEHICLES'),
            (MIXED.replace("VEHICLES: 3", "VEHICLES: 0"), ":2: there are no vehicles; give 1 or more"),
            (MIXED.replace("3 9\n", ""), ":11: CAPACITY_SECTION has 2 rows where"),
            (MIXED.replace("3 9\n", "4 9\n"), ":14: there is no vehicle 4; number the vehicles from 1 to 3"),
            (MIXED.replace("3 9\n", "2 9\n"), ":14: vehicle 2 is listed twice; give each vehicle one row"),
            (MIXED.replace("3 9\n", "3 9 9\n"), ':14: "9" follows the last column; remove it'),
            (MIXED.replace("3 100", "3 -1"), ":18: cost -1 must be 0 or more"),
            ("CAPACITY: 9\n" + MIXED, ":12: CAPACITY is given as well; keep the key or the section"),
            (ALLOWED.replace("3 3\nEOF", "3 7\nEOF"), ':15: node "7" is not in NODE_COORD_SECTION; add it there'),
            (ALLOWED.replace("EOF\n", ""), ":15: the file ends without DEPOT_SECTION; add it, or copy the whole file"),
            (DEPOTS.replace("4 2\n", "4 3\n"), ':20: node "3" is no depot; add it to DEPOT_SECTION'),
            (DEPOTS.replace("4 2\n", "4\n"), ":20: the line ends before its depot; complete it"),
            (DEPOTS.replace("2\n-1", "1\n-1"), ":21: DEPOT_SECTION names a node twice; keep one row"),
            (plain("DEPOT_SECTION\n1\n2"), ":12: DEPOT_SECTION must name one node; for several depots, add a VEHICLES"),
            (plain("PRIZE_SECTION\n1 0\n2 x\n3 1"), ':14: prize "x" is not a number; write one like'),
            ("ENERGY_CAPACITY: 5\n" + MIXED, ":1: ENERGY_CAPACITY does not go with prizes or with PyVRP's keys"),
        ):
            with self.subTest(message):
                self.assertIn("p.vrp" + message, self.ampelago("convert", self.write(text), "-o", "p.json",
                                                               exits=2).stderr)

    def test_a_mistake_in_a_sol_is_refused_by_check_and_passed_over_in_a_start(self):
        for sol, message in (
            ("Route #5: 2\n", ':1: "Route #5" names no vehicle; give the route its vehicle\'s number, from 1 to 4'),
            ("Route: 2\n", ':1: "Route" names no vehicle'),
            ("Route #3: 3\nRoute #3: 4\n", ":2: vehicle 3 has a route already; give this one the number of another"),
            ("Route #1: 1\n", ":1: customer 1 does not fit; the problem's are numbered from 2 to 4"),
        ):
            with self.subTest(message):
                self.assertIn("p.sol" + message, self.check(DEPOTS, sol, exits=2).stderr)
                self.assertEqual(self.solve("p.vrp", iterations=50, search=("--initial", "p.sol"))["status"],
                                 "complete")
