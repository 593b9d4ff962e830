"""The formats for spreadsheets and maps, read back by other programs."""

import csv
import json
import subprocess
from xml.etree import ElementTree

from support import EXAMPLES, FIXTURES, EndToEnd

IDS = ["=1+1", "<script>&;@x", 'Café "Nord",\n2nd floor']

NOTE = "<img src=x onerror=alert(1)></script>\n=1+1\x1b[2J"


def write_working_day(folder):
    """Writes day.json and its plan. The van drives a triangle of 30, 40 and 50 km at 60 km/h, from 08:00. At the mill
    it parks for 5 minutes, waits for 10 and serves for 5. With a break of 30 on the road, that makes 170 minutes."""
    (folder / "day.json").write_text(json.dumps({
        "objective": "cost", "units": {"energy": "MJ", "currency": "EUR"},
        "travel": {"metric": "euclidean", "speed": 60},
        "loads": [{"id": "weight", "unit": "kg"}, {"id": "volume", "unit": "m3"}],
        "locations": [{"id": "depot", "x": 0, "y": 0}, {"id": "a", "x": 30, "y": 0, "parking": 5},
                      {"id": "b", "x": 30, "y": 40}, {"id": "c", "x": -30, "y": 0}],
        "vehicles": [{"id": "van", "start": "depot", "capacity": [100, 6], "battery": {"capacity": 50},
                      "consumption": 0.25, "breaks": [{"duration": 30, "window": ["09:00", "09:30"]}],
                      "regular_duration": 120, "costs": {"duration": 30, "overtime": 12}}],
        "customers": [
            {"id": "mill", "location": "a", "demand": [20, 1], "window": ["08:45", None], "service": 5,
             "details": {"phone": "+44 115", "note": NOTE}},
            {"id": "shop", "location": "b", "demand": [10, 2], "pickup": [70, 0.5]},
            {"id": "piano", "location": "c", "demand": 200, "details": {"phone": "0115 222"}},
            {"id": "kiosk", "location": "c", "penalty": 25, "details": {"phone": "0115 333"}}]}))
    (folder / "day.plan.json").write_text(json.dumps({
        "unassigned": [{"customer": "piano"}], "skipped": ["kiosk"],
        "routes": [{"vehicle": "van", "breaks": [{"index": 0, "start": "09:00"}], "stops": [
            {"type": "start", "departure": "08:00"}, {"type": "delivery", "customer": "mill"},
            {"type": "delivery", "customer": "shop"}, {"type": "end"}]}]}))
    return "day.json", "day.plan.json"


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
        self.assertEqual(path.read_text(encoding="utf-8-sig").splitlines()[0],
                         "route,vehicle,stop,type,id,location,x,y,arrival,start,departure,opens,closes,late,distance,"
                         "delivered,load,battery,charged,parcels,reason")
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

    def rows(self, *inputs):
        self.ampelago("report", *inputs, "-o", "out.csv")
        with (self.folder / "out.csv").open(newline="") as file:
            rows = list(csv.DictReader(file))
        self.assertFalse(any(None in row or None in row.values() for row in rows))
        return rows

    def test_csv_adds_rows_and_columns_for_the_rules_of_a_fleet(self):
        rows = self.rows(*write_working_day(self.folder))
        expected = {
            "type": ["start", "delivery", "break", "delivery", "end", "unassigned", "skipped"],
            "start": ["08:00", "08:45", "09:00", "10:00", "10:50", "", ""],
            "departure": ["08:00", "08:50", "09:30", "10:00", "10:50", "", ""],
            "location": ["depot", "a", "", "b", "depot", "c", "c"],
            "load": ["30", "30", "", "10", "70", "", ""],
            "picked_up": ["", "0", "", "70", "", "", ""],
            "peak": ["70", "", "", "", "", "", ""],
            "unit": ["kg", "kg", "", "kg", "kg", "", ""],
            "delivered_volume": ["", "1", "", "2", "", "", ""],
            "load_volume": ["3", "3", "", "2", "0.5", "", ""],
            "picked_up_volume": ["", "0", "", "0.5", "", "", ""],
            "peak_volume": ["3", "", "", "", "", "", ""],
            "unit_volume": ["m3", "m3", "", "m3", "m3", "", ""],
            "waiting": ["", "10", "", "", "", "", ""],
            "duration": ["170", "", "", "", "", "", ""],
            "penalty": ["", "", "", "", "", "", "25"],
            "currency": ["", "", "", "", "", "", "EUR"],
            "energy_unit": ["MJ", "MJ", "", "MJ", "MJ", "", ""],
            "details_phone": ["", "'+44 115", "", "", "", "0115 222", "0115 333"],
            "details_note": ["", NOTE.replace("\n=", "\n'="), "", "", "", "", ""],
        }
        self.assertEqual({name: [row[name] for row in rows] for name in expected}, expected)
        self.assertEqual(list(rows[0])[20:], ["reason", *list(expected)[5:]])

    def test_an_open_route_may_end_with_its_peak_and_a_break_and_a_locker_names_whose_details_it_has(self):
        (self.folder / "box.json").write_text(json.dumps({
            "travel": {"metric": "euclidean", "speed": 60}, "lockers": [{"id": "box", "location": "a"}],
            "locations": [{"id": "depot", "x": 0, "y": 0}, {"id": "a", "x": 30, "y": 0}],
            "vehicles": [{"id": "van", "start": "depot", "open": True,
                          "breaks": [{"duration": 20, "elapsed": [25, 40]}, {"duration": 5, "window": [0, 10]}]}],
            "customers": [{"id": "A", "locker": "box", "pickup": 4, "details": {f"k{n}": "x" for n in range(100)}},
                          {"id": "B", "locker": "box", "demand": 1, "details": {"k0": "y", "more": "z"}}]}))
        (self.folder / "plan.json").write_text(json.dumps({"routes": [{
            "vehicle": "van", "breaks": [{"index": 0, "start": 35}, {"index": 1, "start": 10}],
            "stops": [{"type": "start"}, {"type": "locker", "locker": "box", "customers": ["A", "B"]}]}]}))
        rows = self.rows("box.json", "plan.json")
        self.assertEqual([(row["type"], row["location"], row["departure"]) for row in rows], [
            ("start", "depot", "00:00"), ("break", "", "00:15"), ("locker", "a", "00:35"), ("break", "a", "00:55")])
        self.assertEqual((rows[0]["peak"], rows[2]["details_k0"], rows[2]["details"]),
                         ("4", "A: x\nB: y", "B: more: z"))
        self.assertIn("00:00 to 00:55", self.ampelago("report", "box.json", "plan.json").stdout)

    def test_the_maps_tell_the_skipped_from_the_unassigned(self):
        self.ampelago("report", *write_working_day(self.folder), "-o", "out.geojson", "-o", "out.svg")
        features = json.loads((self.folder / "out.geojson").read_text())["features"]
        line, _, mill, rest, shop, _, piano, kiosk, _ = (feature["properties"] for feature in features)
        self.assertEqual((line["duration"], line["peak"], line["peak_volume"], line["unit_volume"]), (170, 70, 3, "m3"))
        self.assertEqual((mill["details_note"], mill["waiting"], shop["picked_up"], shop["load"]), (NOTE, 10, 70, 10))
        self.assertEqual(rest, {"kind": "break", "route": 1, "after_stop": 1, "start": "09:00", "departure": "09:30"})
        self.assertEqual((piano["kind"], kiosk["kind"], kiosk["penalty"]), ("unassigned", "skipped", 25))
        self.assertIn("Feature Count: 9", self.ogrinfo(self.folder / "out.geojson"))
        labels = [text.text for text in ElementTree.parse(self.folder / "out.svg").iterfind(".//{*}text")]
        self.assertEqual(labels[1:], ["Depot", "Unassigned", "Skipped"])

    def test_the_summary_gives_loads_hours_and_units(self):
        """170 minutes at 30 an hour cost 85, and the 50 minutes of overtime at 12 cost 10."""
        summary = self.ampelago("report", *write_working_day(self.folder)).stdout
        for part in ("cost 120.00 EUR, 1 unassigned", "2 of 4 customers served, 1 skipped", "energy 30.0 MJ",
                     "duration: 2 h 50 min, with 10 min of waiting", "duration 85.00, overtime 10.00, penalties 25.00",
                     "peak on board: weight 70 of 100 kg, volume 3 of 6 m3; picked up: weight 70 kg, volume 0.5 m3",
                     "unassigned: piano", "skipped: kiosk, for a penalty of 25.00 EUR",
                     "depot > mill > (break 09:00 to 09:30) > shop > depot", "mill (phone: +44 115; note: <img"):
            self.assertIn(part, summary)
        self.assertNotIn("\x1b", summary)
