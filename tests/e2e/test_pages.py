"""The report, the live page and a sweep's chart, in a real browser."""

import base64
import json
import re
from urllib.request import ProxyHandler, build_opener

from browser import PHONE, Browser
from city import write_city
from selenium.webdriver import ActionChains
from selenium.webdriver.support.ui import Select
from support import DEMO, EXAMPLES, PoolTest, free_port
from test_reports import NOTE, write_working_day

DAY = (EXAMPLES / "fleet.json", "--orders", EXAMPLES / "orders.csv")


class Pages(PoolTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.driver.quit)

    def tearDown(self):
        self.browser.open("about:blank")
        self.assertEqual(self.browser.console(), [])

    def open_report(self, *problem, exits=0, iterations=2000, **window):
        plan = self.solve(*problem, search=("-o", "plan.html"), exits=exits, iterations=iterations)
        self.browser.open((self.folder / "plan.html").as_uri(), **window)
        return plan

    def printed_pages(self):
        document = base64.b64decode(self.browser.driver.execute_cdp_cmd("Page.printToPDF", {})["data"])
        return len(re.findall(rb"/Type /Page\b", document))

    def test_a_route_is_picked_from_the_list_and_shows_its_stops(self):
        plan, browser = self.open_report(*DAY), self.browser
        self.assertEqual(len(browser.texts(".route")), plan["totals"]["vehicles"])
        self.assertEqual(browser.texts(".map-card .legend span"), ["Locker", "Charger", "Depot"])
        self.assertIn("charging", browser.texts(".more td"))
        browser.find(".route:nth-child(2)").click()
        self.assertEqual(browser.texts(".detail tbody td:nth-child(2)"),
                         [stop.get("customer") or stop.get("locker") or stop["location"]
                          for stop in plan["routes"][1]["stops"]])
        self.assertEqual(browser.find(".detail .battery").get_attribute("d").count("L") + 1,
                         3 * len(plan["routes"][1]["stops"]))
        self.assertTrue(browser.find(".timeline .drive").get_attribute("d"))
        browser.find(".more .curve")
        self.assertRegex(browser.texts(".cooperation p")[0], r"busy for 100% of their time, on \d plans?")
        self.assertEqual(browser.texts(".cooperation tbody td:first-child"), ["selection", "crossover", "merging"])

    def test_the_map_zooms_and_a_click_on_a_stop_picks_its_route(self):
        self.open_report(*DAY)
        browser = self.browser
        before = browser.find(".routes").size["width"]
        x, y = browser.run("""
            const dots = document.querySelectorAll(".routes .dots")[1];
            const [x, y] = dots.getAttribute("d").slice(1).split(/[ h]/).map(Number);
            const spot = new DOMPoint(x, y).matrixTransform(dots.getScreenCTM());
            return [Math.round(spot.x), Math.round(spot.y)];""")
        click = ActionChains(browser.driver)
        click.w3c_actions.pointer_action.move_to_location(x, y).click()
        click.perform()
        self.assertEqual(browser.find(".detail h2").text, "Route 2")
        browser.find("[aria-label='Zoom in']").click()
        self.assertAlmostEqual(browser.find(".routes").size["width"] / before, 1.6, delta=0.05)

    def test_it_prints_a_sheet_for_each_driver_also_with_long_routes(self):
        plan = self.open_report(*DAY)
        self.assertEqual(self.printed_pages(), plan["totals"]["vehicles"])
        for stops in (22, 45, 130):
            (self.folder / "long.json").write_text(json.dumps({
                "travel": {"metric": "euclidean", "speed": 60}, "locations": [{"id": "depot", "x": 0, "y": 0}],
                "vehicles": [{"id": "van", "start": "depot", "capacity": stops}]}))
            (self.folder / "long.csv").write_text(
                "id,x,y,demand\n" + "".join(f"order {n},{n % 17},{n // 17},1\n" for n in range(2 * stops)))
            self.open_report("long.json", "--orders", "long.csv", iterations=20)
            self.assertEqual(self.printed_pages(), 2, stops)

    def test_on_a_phone_nothing_is_wider_than_the_screen(self):
        self.open_report(*DAY, size=PHONE)
        self.browser.find(".route").click()
        self.browser.find(".detail .battery")
        self.assertEqual(self.browser.run("return document.documentElement.scrollWidth"), PHONE[0])

    def test_an_id_stays_text(self):
        ids = ["</script><script>throw 1</script>", "<!--<script>", "<img src=x onerror=alert(1)>"]
        (self.folder / "orders.csv").write_text(
            f"id,lat,lon,demand\n{ids[0]},53.01,-1.2,1\n{ids[1]},53,-1.21,1\n{ids[2]},53,-1.22,999\n")
        self.open_report(DAY[0], "--orders", "orders.csv", exits=3)
        self.browser.find(".route").click()
        self.assertLessEqual(set(ids), set(self.browser.texts("td")))
        self.assertIn("600", self.browser.find(".more td:nth-child(2)").text)

    def test_every_kind_of_plan_is_drawn(self):
        for name in ("roads", "swaps", "mixed-fleet", "open-routes", "reloads", "soft-windows"):
            plan = self.open_report(EXAMPLES / f"{name}.json", iterations=100)
            self.browser.find(".route").click()
            self.browser.find(".timeline")
            self.assertEqual(len(self.browser.texts(".detail tbody tr")), len(plan["routes"][0]["stops"]))
        self.open_report(DAY[0])
        self.assertEqual(self.browser.texts(".tile b")[0], "0")

    def test_a_city_opens_with_a_few_shapes_for_each_route(self):
        write_city(self.folder / "city.json", 3000)
        plan = self.open_report("city.json", iterations=10)
        self.browser.find(".route").click()
        self.assertLess(len(self.browser.texts(".map *")), 3 * plan["totals"]["vehicles"] + 500)

    def test_the_live_page_follows_a_job(self):
        port, browser = free_port(), self.browser
        self.start_coordinator("--http", port)
        browser.open(f"http://127.0.0.1:{port}/")
        self.eventually(lambda: any("jobs wait" in text for text in browser.texts(".pool p")))
        self.start_worker(islands=2)
        small = self.submit(*DAY, "--iterations", 500, "--wait")
        job = self.submit(DEMO, "--time", "1h")
        self.eventually(lambda: browser.texts("main > h2") == [f"Job {job}: demo"] and browser.texts(".route"))
        self.assertIn("2 of 2", browser.texts(".pool td"))
        browser.run("document.querySelector('.route').click()")
        self.assertEqual(browser.texts(".detail h2"), ["Route 1"])
        browser.find(".more .curve")
        self.assertRegex(browser.texts(".cooperation p")[0], r"busy for [\d.]+% of their time, on \d plans?")
        self.assertEqual(browser.texts(".cooperation tbody td:first-child"), ["selection", "crossover", "merging"])
        self.ampelago("cancel", job)
        browser.run(f"document.querySelector('a[href=\"#{small}\"]').click()")
        self.eventually(lambda: "Locker" in browser.texts(".legend span"))
        self.assertEqual(len(browser.texts(".route")), self.json("status", small)["totals"]["vehicles"])

    def test_a_timetable_has_loads_breaks_and_details_as_text(self):
        browser = self.browser
        self.ampelago("report", *write_working_day(self.folder), "-o", "day.html")
        browser.open((self.folder / "day.html").as_uri(), size=PHONE)
        self.assertLessEqual({"2orders served", "1unassigned", "1skipped", "120.00 EURcost",
                              "2 h 50 minduration, 10 min waiting", "30 MJenergy, 0 station visits",
                              "70 kgpeak weight on board", "3 m3peak volume on board"}, set(browser.texts(".tile")))
        self.assertEqual(browser.texts(".more h2")[:2], ["1 unassigned order", "1 skipped order"])
        self.assertLessEqual({"25.00 EUR", "phone: 0115 333", "overtime", "penalties"}, set(browser.texts(".more td")))
        browser.find(".route").click()
        browser.find(".timeline .break")
        self.assertEqual(browser.texts(".detail tbody td:nth-child(3)"), [
            "load 30 kg, 3 m3", "deliver 20 kg, 1 m3", "rest 30 min on the road",
            "deliver 10 kg, 2 m3; pick up 70 kg, 0.5 m3", "finish"])
        self.assertEqual(browser.texts(".detail .legend > span"),
                         ["drive 2 h 0 min", "wait 10 min", "serve 10 min", "break 30 min"])
        self.assertIn("weight 70 of 100 kg, volume 3 of 6 m3", browser.texts(".detail > p")[0])
        self.assertEqual(browser.texts(".detail .details"), [f"phone: +44 115\nnote: {NOTE}"])
        self.assertEqual(browser.run("return document.documentElement.scrollWidth"), PHONE[0])
        self.assertEqual(self.printed_pages(), 1)

    def test_the_live_page_and_its_routes_keep_details_to_themselves(self):
        port, (problem, _) = free_port(), write_working_day(self.folder)
        self.start_coordinator("--http", port)
        self.start_worker()
        job = self.ampelago("submit", problem, "--iterations", 50, "--wait", exits=3).stdout.strip()
        for route in ("", "jobs", f"jobs/{job}", f"views/{job}", "metrics"):
            with build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}/{route}") as answer:
                self.assertNotRegex(answer.read().decode(), r"\+44 115|0115 \d|onerror=alert", route)
        self.browser.open(f"http://127.0.0.1:{port}/")
        self.eventually(lambda: self.browser.texts(".route"))
        self.assertIn("peak volume on board", "".join(self.browser.texts(".tile")))
        self.browser.run("document.querySelector('.route').click()")
        self.assertIn("On board", self.browser.texts(".detail th"))
        self.assertIn("piano", self.browser.texts(".more td"))
        self.assertEqual(self.browser.texts(".details"), [])
        self.ampelago("result", job, "-o", "day.html", exits=3)
        self.assertIn("0115 222", (self.folder / "day.html").read_text())

    def test_a_sweep_marks_its_pareto_front(self):
        """Half the capacity takes more vehicles and distance; a tenth more than is needed gains nothing."""
        self.ampelago("sweep", *DAY, "--vary", "vehicles.capacity=300,5000,5500", "--vary", "fuel=0.1@1",
                      "--iterations", 3000, "-o", "sweep.html")
        browser = self.browser
        browser.open((self.folder / "sweep.html").as_uri())
        browser.find(".ring")
        self.assertEqual(browser.texts("tr.chosen td:first-child"), ["1", "2"])
        Select(browser.find("[aria-label='Horizontal axis']")).select_by_visible_text("vehicles")
        self.assertEqual(browser.texts("tr.chosen td:first-child"), ["2", "3"])
