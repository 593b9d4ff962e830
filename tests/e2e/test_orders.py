"""Order lists and road tables: the same problem however they were saved, or a message that names the cell."""

import csv
import json

from support import EXAMPLES, EndToEnd

FLEET = EXAMPLES / "fleet.json"
CLEAN = """id,lat,lon,locker,demand,opens,closes,service
Café,53.14,-1.2,,1250.5,08:00,13:30,10
Parcel,,,square-locker,8,,,
Café,52.95,-1.15,,,14:00,,2.5
"""
CUSTOMERS = [{"id": "Café", "demand": 1250.5,
              "options": [{"location": "Café#0", "window": [480, 810], "service": 10},
                          {"location": "Café#1", "window": [840, None], "service": 2.5}]},
             {"id": "Parcel", "demand": 8, "locker": "square-locker"}]
LOCATIONS = [{"id": "Café#0", "lat": 53.14, "lon": -1.2}, {"id": "Café#1", "lat": 52.95, "lon": -1.15}]
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
HEAD = "id,lat,lon,demand,opens,closes\n"


class Orders(EndToEnd):
    def convert(self, content, exits=0):
        (self.folder / "day.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return self.ampelago("convert", FLEET, "--orders", "day.csv", "--json", exits=exits)

    def customers(self, content):
        return json.loads(self.convert(content).stdout)["customers"]

    def test_however_it_was_saved_it_gives_the_same_problem(self):
        for variant in (
            CLEAN, GERMAN, CLEAN.replace(",", "\t"), CLEAN.replace("\n", "\r"), CLEAN.rstrip(),
            *(GERMAN.replace("\n", "\r\n").encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
            "sep=;\n" + GERMAN, "Orders, by name\n,,\n\n" + CLEAN.replace("Parcel", ",,,\n\nParcel"),
            '"Monday" list\n' + CLEAN.replace("\n", ',5" nails\n'), CLEAN.replace("\n", ",From\n"),
            CLEAN.replace("\n", ",Address 1\n") + CLEAN.splitlines()[0] + ",Address 1",
            CLEAN.replace("\n", ",note\n"), CLEAN.replace(",", " ,\u00a0"), CLEAN + CLEAN.splitlines()[0],
            CLEAN.replace("id,lat,lon,locker,demand,opens,closes,service",
                          "Order ID,LATITUDE,lng,Locker,Weight (kg),Earliest,Latest,service_minutes"),
            "\n".join(",".join(f'"{cell}"' for cell in reversed(line.split(","))) for line in CLEAN.splitlines()),
            CLEAN.replace("08:00", "8:00").replace("13:30", "13:30:00"),
            CLEAN.replace("08:00", "8:00\u202fAM").replace("13:30", "1:30:00 p.m.").replace("14:00", "2pm"),
            CLEAN.replace("1250.5", '"1,250.50"').replace("-", "\u2212", 1), GERMAN.replace("1250", "1.250"),
            GERMAN.replace("1250", "1\u00a0250"), CLEAN.replace("Parcel", '="Parcel"'),
            CLEAN.replace("service", "Service (in seconds)").replace(",10\n", ",600\n")
            .replace(",2.5\n", ",0:02:30\n"),
        ):
            with self.subTest(variant):
                problem = json.loads(self.convert(variant).stdout)
                self.assertEqual((problem["customers"], problem["locations"][-2:]), (CUSTOMERS, LOCATIONS))

    def test_other_code_pages_keep_their_letters_and_the_guess_is_told(self):
        for encoding, names in {"cp1251": ["Аптека на площади", "Школа", "Пекарня"], "cp1252": ["Crème", "Müller’s"],
                                "cp1254": ["Çiçekçi", "Fırın", "Kırtasiye Dükkânı", "Eskişehir Okulu"],
                                "cp1250": ["Piekarnia Łąka", "Szkoła", "Księgarnia", "Młyn"]}.items():
            done = self.convert((HEAD + "".join(f"{name},53,-1.2,1,,\n" for name in names)).encode(encoding))
            self.assertEqual([customer["id"] for customer in json.loads(done.stdout)["customers"]], names)
            self.assertIn("is read as WINDOWS-" + encoding[2:], done.stderr)

    def test_three_digits_after_a_mark_are_read_by_the_rest_of_the_file(self):
        for rows, demand in (("A,53.1,-1.2,1.250,,", 1.25), ('A,53.1,-1.2,"1,250",,', 1250),
                             ("A;53,1;-1,2;1,250;;", 1.25), ("A;53,1;-1,2;1.250;;", 1250),
                             ("A;53.1;-1.2;1.250;;", 1.25)):
            self.assertEqual(self.customers(HEAD.replace(",", rows[1]) + rows)[0]["demand"], demand)

    def test_noon_midnight_and_a_window_in_one_cell(self):
        found = self.customers("id,lat,lon,Time window\nA,53,-1.2,12:15 AM - 12:15 PM\nB,53,-1.2,8h30\u201325:00\n"
                               "C,53,-1.2,1:00-3:00 PM\nD,53,-1.2,11-1pm\n")
        self.assertEqual([customer["window"] for customer in found], [[15, 735], [510, 1500], [780, 900], [660, 780]])

    def test_what_is_unclear_is_refused_by_its_cell(self):
        for content, told in (
            ("id;lat;lon;demand\nA;53;-1;1.250", 'day.csv:2: cell D2 (demand): "1.250" could be 1.25 or 1250'),
            ("id;lat;lon;demand\nA;53.1;-1;1,250", "could be 1.25 or 1250"),
            (HEAD + "A,53,1,-1,2,5,08:00,09:00", "day.csv:2: the row has 8 cells"),
            (HEAD + "A,53,-1,5 kg,,", 'cell D2 (demand): "5 kg" is not a number'),
            (HEAD + "A,53,-1,-5,,", "must be 0 or more"),
            (HEAD + "\nA,53,-1,5,11:30,09:00", "cell F3 (closes): the window closes (09:00) before it opens (11:30)"),
            (HEAD + "A,53,-1,5,8,09:00", 'cell E2 (opens): "8" looks like a time of day'),
            (HEAD + "A,53,-1,5,2026-01-05 08:00,", "without a date"),
            (HEAD + "A,53,-1,5,13:00 PM,", "is not a time"),
            (HEAD + "A,5314,-1,5,,", "not between -90 and 90"),
            (HEAD + "A,53,,5,,", "cell C2 (lon): it is empty"),
            (HEAD + "A,53,-1,5,,\nA,53,-2,6,,", "cell D3 (demand): 6 differs from the 5 in row 2"),
            (HEAD + "1.23457E+11,53,-1,5,,", "has rounded"),
            (HEAD + "Total,,,5,,", "row of totals"),
            (HEAD + 'A,53,-1,5,,\n"B,53,-1,5,,\nC,53,-1,5,,\n', "day.csv:3: a quote opens here"),
            (HEAD + "A,53,-1,5,,\nB,53,-1,1", "day.csv:3: the last row is cut off"),
            ("id,lat,lon,weight,load\nA,53,-1,5,6", 'D1 ("weight") and E1 ("load") could both be the demand'),
            (HEAD + "A,53,-1,5,0800,0900", '"0800" looks like a time of day'),
            (HEAD + "A,53,-1,5,,\nid,lon,lat\nB,-1,53\n", "day.csv:3: this is another header than that in row 1"),
            ('id,lat,lon,note\nA,53,-1,"Rose" door\nB,53,-1,ask "Bob"\n', "day.csv:2: text follows a closing quote"),
            ("id,lat,lon,demand,service,note\nA,53,-1,12,5,10,\nB,53,-1,1,1,\n", "day.csv:2: the row has 7 cells"),
            ("id,lat,lon,Time window,Ready\nA,53,-1,,", "D1 and E1 could both give the window"),
            ("id,lat,lon,Service (mm:ss)\nA,53,-1,05:00", 'the unit of "Service (mm:ss)" is not known'),
            ("id,lat,lon,Service (min)\nA,53,-1,5:30", "or minutes and seconds"),
            ("id,x,y\nA,1,2", "give lat and lon"),
            ("id,locker\nA,nowhere", 'cell B2 (locker): "nowhere" is not in'),
            ("id,locker,closes\nA,square-locker,09:00", "a locker has its own window"),
            ("id,location,lat,lon\nA,depot,53,-1", "two places"),
            ("A,53,-1\n", "there is no header"),
            ("lat,lon\n53,-1\n", 'no column "id"'),
            (b"PK\3\4 a workbook", "save the sheet as CSV"),
            (HEAD + "A,53,-1,5" + "," * 20000, "limit of 16384 columns"),
            (HEAD + "".join(f"A,53,-1.{n},,,\n" for n in range(65)), "limit of 64 rows"),
        ):
            with self.subTest(told):
                self.assertIn(told, self.convert(content, exits=2).stderr)

    def test_mistakes_are_listed_together(self):
        told = self.convert(HEAD + "A,north,-1,x,,\nB,53,-1,5,,\nC,53,-1,5,soon,\n", exits=2).stderr
        self.assertEqual([line.split()[3] for line in told.splitlines()], ["B2", "D2", "E4"])

    def test_likely_slips_get_a_warning_and_a_clean_list_none(self):
        self.assertEqual(self.convert((EXAMPLES / "orders.csv").read_bytes()).stderr, "")
        for content, told in ((HEAD + "A,-1.2,53.05,1,,", "near it if lat and lon are swapped"),
                              (HEAD + "A,0,0,1,,\nB,0,0,1,,", '"B#0" is 5883 km from the nearest'),
                              (HEAD + "A,53,-1,1,8,12", "if they are times of day"),
                              (HEAD + "A,53,-1,1,,\nA,53,-1,1,,", "day.csv:3: this repeats a row"),
                              ("Customer,lat,lon\nShop,53,-1\nShop,53.1,-1", "get one delivery"),
                              ("id,lat,lon,From\nA,53,-1,Acme", "the column under D1 is not used"),
                              ("id,lat,lon,Wt\nA,53,-1,1", 'no column "demand", and these are not used: "Wt"')):
            self.assertIn(told, self.convert(content).stderr)


class Roads(EndToEnd):
    def setUp(self):
        super().setUp()
        (self.folder / "day.csv").write_text("id,lat,lon\nA,53.02,-1.2\n")
        self.day = (FLEET, "--orders", "day.csv")
        self.ampelago("convert", *self.day, "-o", "points.csv")
        with (self.folder / "points.csv").open() as file:
            self.points = [[float(row["lon"]), float(row["lat"])] for row in csv.DictReader(file)]
        self.size = len(self.points)

    def roads(self, **changes):
        """From location i to j it is 1000 (i + 1) + 100 j metres, at 10 m/s."""
        metres = [[1000 * (i + 1) + 100 * j for j in range(self.size)] for i in range(self.size)]
        table = {"code": "Ok", "distances": metres, "durations": [[length / 10 for length in row] for row in metres],
                 "sources": [{"location": point, "distance": 4.2} for point in self.points], **changes}
        table["durations"][1][2] = None
        (self.folder / "roads.json").write_text(json.dumps(table))
        return (*self.day, "--roads", "roads.json")

    def test_a_table_gives_distances_and_times_in_the_problems_units(self):
        plan = self.solve(*self.roads())
        start, delivery, _ = plan["routes"][0]["stops"]
        self.assertAlmostEqual(plan["totals"]["distance"], 1.5 + 6)
        self.assertAlmostEqual(delivery["arrival"] - start["departure"], 2.5)
        problem = json.loads(self.ampelago("convert", *self.roads(), "--json").stdout)
        self.assertIsNone(problem["travel"]["distances"][1][2])
        in_miles = self.solve(*self.roads(metadata={"query": {"units": "mi"}}), exits=3)
        self.assertEqual(in_miles["unassigned"][0]["code"], "out-of-range")

    def test_a_table_for_other_points_is_refused(self):
        for changes, told in (
            ({"sources": [{"location": point} for point in reversed(self.points)]}, 'from the location "depot"'),
            ({"sources": [{"location": point[::-1]} for point in self.points]}, "longitude before its latitude"),
            ({"distances": [[0]]}, "has 1 row for 6 locations"),
            ({"distances": None}, "annotations=duration,distance"),
            ({"code": "TooBig", "message": "Too many table coordinates"}, "Too many table coordinates"),
            ({"error": {"code": 6004, "message": "Request exceeds limits"}}, "Request exceeds limits"),
        ):
            self.assertIn(told, self.ampelago("convert", *self.roads(**changes), "--json", exits=2).stderr)

    def test_new_points_need_a_new_table(self):
        self.ampelago("convert", *self.roads(), "-o", "matrix.json")
        (self.folder / "more.csv").write_text("id,lat,lon\nB,53.03,-1.2\n")
        self.assertIn("add --roads", self.ampelago("solve", "matrix.json", "--orders", "more.csv", exits=2).stderr)
        self.ampelago("convert", "matrix.json", "--orders", "more.csv", "-o", "points.csv")
        self.assertIn("B#0", (self.folder / "points.csv").read_text())
