"""The formats for spreadsheets and maps, read back by other programs."""

import csv
import json
import subprocess
from xml.etree import ElementTree

from support import EXAMPLES, FIXTURES, EndToEnd

IDS = ["=1+1", "<script>&;@x", 'Café "Nord",\n2nd floor']


class Reports(EndToEnd):
    def report(self, extension):
        """A van leaves at 08:00 and drives a square of 30 km sides at 60 km/h. Each delivery takes 5 minutes."""
        corners = [(30, 0), (30, 30), (0, 30)]
        (self.folder / "square.json").write_text(json.dumps({
            "name": "<b>", "travel": {"metric": "euclidean", "speed": 60},
            "locations": [{"id": "depot", "x": 0, "y": 0},
                          *({"id": f"{x}/{y}", "x": x, "y": y} for x, y in corners)],
            "vehicles": [{"id": "van", "start": "depot", "capacity": 10, "battery": {"capacity": 50},
                          "consumption": 0.25}],
            "customers": [*({"id": name, "location": f"{x}/{y}", "demand": 2, "service": 5}
                            for name, (x, y) in zip(IDS, corners)),
                          {"id": "@piano", "location": "0/30", "demand": 11}]}))
        (self.folder / "plan.json").write_text(json.dumps({"unassigned": [{"customer": "@piano"}], "routes": [
            {"vehicle": "van", "stops": [{"type": "start", "departure": "08:00"},
                                         *({"type": "delivery", "customer": name} for name in IDS),
                                         {"type": "end"}]}]}))
        self.ampelago("report", "square.json", "plan.json", "-o", f"out.{extension}")
        return self.folder / f"out.{extension}"

    def test_csv_has_a_row_a_stop_in_clock_times_and_runs_no_formula(self):
        path = self.report("csv")
        self.assertTrue(path.read_bytes().startswith(b"\xef\xbb\xbf"))
        with path.open(newline="", encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual([(row["id"], row["arrival"], row["distance"], row["battery"]) for row in rows], [
            ("depot", "08:00", "0", "50"), ("'=1+1", "08:30", "30", "42.5"),
            ("<script>&;'@x", "09:05", "60", "35"), (IDS[2], "09:40", "90", "27.5"),
            ("depot", "10:15", "120", "20"), ("'@piano", "", "", "")])
        self.assertIn("11", rows[-1]["reason"])
        self.assertEqual([None in row or None in row.values() for row in rows], [False] * 6)

    def test_svg_is_well_formed_and_holds_ids_as_text(self):
        picture = ElementTree.parse(self.report("svg"))
        titles = [title.text for title in picture.iterfind(".//{*}title")]
        self.assertLessEqual({IDS[0], IDS[1], "@piano"}, set(titles))
        self.assertEqual(picture.find(".//{*}polyline").get("points").split(),
                         ["0.00,1000.00", "1000.00,1000.00", "1000.00,0.00", "0.00,0.00", "0.00,1000.00"])

    def ogrinfo(self, path):
        done = subprocess.run(["ogrinfo", "-ro", "-al", path], capture_output=True, text=True, check=True)
        self.assertEqual(done.stderr, "")
        return done.stdout

    def test_gdal_reads_the_geojson_with_longitude_first(self):
        found = self.ogrinfo(self.report("geojson"))
        for part in ("Feature Count: 8", "LINESTRING (0 0,30 0,30 30,0 30,0 0)", "= =1+1", "= <script>&"):
            self.assertIn(part, found)
        self.solve(EXAMPLES / "fleet.json", "--orders", EXAMPLES / "orders.csv", search=("-o", "day.geojson"))
        self.assertIn("LINESTRING (-1.2 53.0,", self.ogrinfo(self.folder / "day.geojson"))

    def test_a_report_keeps_the_account_of_the_search(self):
        plan = self.solve(FIXTURES / "everything.json")
        again = self.ampelago("report", FIXTURES / "everything.json", "plan.json", "--json")
        self.assertEqual(json.loads(again.stdout), plan)

    def test_a_plan_that_does_not_fit_is_not_drawn(self):
        self.report("svg")
        refusal = self.ampelago("report", "square.json", "plan.json", "--vehicles", 0, "-o", "no.html", exits=1)
        self.assertIn("uses 1 vehicles", refusal.stderr)
        self.assertFalse((self.folder / "no.html").exists())

    def test_the_order_list_is_never_overwritten(self):
        (self.folder / "day.csv").write_text("id,lat,lon\nA,53,-1\n")
        refusal = self.ampelago("solve", EXAMPLES / "fleet.json", "--orders", "day.csv", "-o", "./day.csv", exits=2)
        self.assertIn("overwrite", refusal.stderr)
