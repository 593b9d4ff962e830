"""What release 0.1 stored and sent, given to today's programs. The README beside the fixtures says what each is."""

import json
import lzma
import shutil
import sqlite3
from contextlib import closing

import msgpack
import zmq

from city import write_city
from support import FIXTURES, PATIENCE, PoolTest, free_tcp_address, rank

RELEASE = FIXTURES / "release-0.1"
ENDED, RUNNING, DIVIDED = "1", "2", "3"
PROBLEM_OF = {ENDED: "problems/demo.json", RUNNING: "problems/demo.json", DIVIDED: "problems/city.json"}


def conversation(name):
    """Each message in order, with its frame."""
    stream, unpacker = lzma.decompress((RELEASE / "messages" / f"{name}.msgpack.xz").read_bytes()), msgpack.Unpacker()
    unpacker.feed(stream)
    messages, begin = [], 0
    for message in unpacker:
        messages.append((message, stream[begin:unpacker.tell()]))
        begin = unpacker.tell()
    return messages


def first(kind, messages):
    return next((message, frame) for message, frame in messages if message["type"] == kind)


def shape(value, path=""):
    """The type at each path. The items of a list share one."""
    found = {(path, type(value).__name__)}
    if isinstance(value, dict):
        found.update(*(shape(item, f"{path}.{key}") for key, item in value.items()))
    elif isinstance(value, list):
        found.update(*(shape(item, f"{path}[]") for item in value))
    return found


def lost_keys(old, new):
    """Those that are gone, or have another type. A list that is now empty says nothing about its items."""
    kept = shape(new)
    paths = {path for path, _ in kept}
    empty = tuple(f"{path}[]" for path, kind in kept if kind == "list" and f"{path}[]" not in paths)
    return sorted((path, kind) for path, kind in shape(old) - kept if not path.startswith(empty))


def rounded(text):
    """JSON, without the last digits, in which compilers may differ."""
    return json.loads(text, parse_float=lambda number: round(float(number), 5))


def without_new_keys(new, old):
    if isinstance(new, dict) and isinstance(old, dict):
        return {key: without_new_keys(new[key], old[key]) for key in old if key in new}
    if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
        return list(map(without_new_keys, new, old))
    return new


def visits(plan):
    return [[(stop["type"], stop["location"], stop.get("customer"), stop.get("customers")) for stop in route["stops"]]
            for route in plan["routes"]]


def served(tours, customers):
    """The first sites are the options of all customers in order."""
    owners = [customer["id"] for customer in customers for _ in customer.get("options", [customer])]
    return sorted(owners[site] for tour in tours for site in tour["sites"] if site < len(owners))


class ReleaseTest(PoolTest):
    def setUp(self):
        """The fixtures are copied into the scratch folder, and unpacked."""
        super().setUp()
        shutil.copytree(RELEASE, self.folder, dirs_exist_ok=True)
        for packed in self.folder.rglob("*.xz"):
            packed.with_suffix("").write_bytes(lzma.decompress(packed.read_bytes()))

    def load(self, name):
        return rounded((self.folder / name).read_text())

    def assert_holds_all_of(self, new, old):
        self.assertEqual(without_new_keys(new, old), old)

    def assert_no_worse(self, new, old):
        if old["problem"] == "city":  # its objective is the distance alone
            new, old = ({"totals": {**plan["totals"], "vehicles": 0}} for plan in (new, old))
        self.assertLessEqual(rank(new["totals"]), rank(old["totals"]))


class Store(ReleaseTest):
    def setUp(self):
        super().setUp()
        (self.folder / "state").mkdir()
        shutil.copy(self.folder / "store" / "store.sqlite", self.folder / "state")
        self.coordinator = self.start_coordinator()

    def result(self, job):
        self.ampelago("result", job, "-o", "plan.json")
        self.ampelago("check", PROBLEM_OF[job], "plan.json")
        return self.load("plan.json")

    def pooled_routes(self, folder):
        with closing(sqlite3.connect(self.folder / folder / "store.sqlite")) as store:
            pool, = store.execute("SELECT content FROM parts WHERE job = ? AND kind = 'pool'", (RUNNING,)).fetchone()
        return {tuple(entry["route"]["sites"]) for entry in msgpack.unpackb(pool)["routes"]}

    def test_it_opens_with_the_same_jobs_plans_and_counts(self):
        self.assert_holds_all_of(rounded(self.ampelago("jobs", "--json").stdout), self.load("store/jobs.json"))
        for job in PROBLEM_OF:
            with self.subTest(job=job):
                new, old = self.result(job), self.load(f"store/result-{job}.json")
                self.assertEqual(visits(new), visits(old))
                for section in ("status", "totals", "search"):
                    self.assert_holds_all_of(new[section], old[section])
        self.stop(self.coordinator)

    def test_a_running_job_keeps_its_pooled_routes(self):
        self.stop(self.coordinator)  # which writes back the pool that it has read
        old, new = self.pooled_routes("store"), self.pooled_routes("state")
        self.assertEqual((len(old), len(old - new)), (1135, 0))

    def test_the_running_jobs_go_on_and_the_ended_one_can_be_extended(self):
        worker, client = self.start_worker(islands=6), self.connect()
        self.ampelago("extend", ENDED, "--time", "60s")
        for before in self.load("store/jobs.json"):
            self.status_once(before["id"], lambda status: status["iterations"] > before["iterations"])
            self.ask(client, type="finish", job=before["id"])
        for job in PROBLEM_OF:
            with self.subTest(job=job):
                self.assertEqual(self.json("wait", job)["state"], "done")
                new = self.result(job)
                self.assert_no_worse(new, self.load(f"store/result-{job}.json"))
                self.assertEqual({island["rejected_plans"] for island in new["search"]["islands"]}, {0})
        self.stop(worker, self.coordinator)


class Files(ReleaseTest):
    PLANS = ("demo.json", "everything.json", "unassigned.json", "city.json")

    def test_keys_let_their_holders_in_with_their_roles(self):
        tcp = free_tcp_address()
        as_client, as_worker = (("--coordinator", tcp, "--key", f"keys/{name}.key") for name in ("desk", "node"))
        self.assertEqual(sorted((key["name"], key["role"]) for key in self.json("keys", "list", "keys/hub")),
                         [("desk", "client"), ("node", "worker")])
        coordinator, worker = self.start_coordinator(tcp, "--keys", "keys/hub"), self.start_worker(*as_worker)
        self.ampelago("submit", "problems/everything.json", "--iterations", 20, "--wait", *as_client)
        self.assertEqual([entry["key"] for entry in self.json("workers", *as_client)], ["node"])
        self.assertEqual(self.ask(self.connect(tcp, "keys/node.key"), type="jobs")["code"], "denied")
        self.stop(worker, coordinator)

    def test_plans_pass_the_check_and_can_be_reported(self):
        for name in self.PLANS:
            with self.subTest(name):
                files, old = (f"problems/{name}", f"plans/{name}"), self.load(f"plans/{name}")
                verdict = rounded(self.ampelago("check", *files, "--json").stdout)
                self.assertEqual((verdict["valid"], rank(verdict["totals"])), (True, rank(old["totals"])))
                self.ampelago("report", *files, "-o", "again.json", "-o", "plan.html")
                self.assert_holds_all_of(self.load("again.json")["routes"], old["routes"])
                self.assertIn(old["problem"], (self.folder / "plan.html").read_text())
        self.assertTrue(self.json("check", "problems/demo.json", "plans/demo.sol")["valid"])

    def test_a_search_from_a_plan_ends_no_worse(self):
        for name in self.PLANS:
            with self.subTest(name):
                old = self.load(f"plans/{name}")
                self.solve(f"problems/{name}", iterations=10, search=("--initial", f"plans/{name}"),
                           exits=3 if old["unassigned"] else 0)
                new = self.load("plan.json")
                self.assertEqual(new["search"]["history"][0]["source"], "initial")
                if old["search"]["settings"]["objective"] == "cost":
                    self.assertLessEqual(new["totals"]["cost"], old["totals"]["cost"])
                else:
                    self.assert_no_worse(new, old)

    def test_strategies_run_as_files_and_the_built_in_ones_by_name(self):
        files = sorted((self.folder / "strategies").iterdir())
        built_in = [path.stem for path in files if path.stem != "mine"]
        for given, names in ((files, [path.stem for path in files]), (built_in, built_in)):
            plan = self.solve("problems/everything.json", iterations=40, islands=len(given),
                              search=("--strategy", ",".join(map(str, given))))
            self.assertEqual([(island["first_strategy"], island["iterations"]) for island in plan["search"]["islands"]],
                             [(name, 40) for name in names])

    def test_every_key_of_a_plans_search_is_still_written(self):
        whole = self.solve("problems/demo.json")["search"]
        divided = self.solve(write_city(self.folder / "large.json", 3000), iterations=40)["search"]
        old = [self.load(f"plans/{name}")["search"] for name in self.PLANS]
        as_reals = [json.loads(json.dumps(searches), parse_int=float) for searches in (old, [whole, divided])]
        self.assertEqual(lost_keys(*as_reals), [])


class ToTheCoordinator(ReleaseTest):
    def hear(self, dealer, kind):
        while (message := msgpack.unpackb(dealer.recv()))["type"] != kind:
            self.assertNotEqual(message["type"], "error", message)
        return message

    def test_a_clients_requests_get_replies_with_all_their_keys(self):
        coordinator, worker, client = self.start_coordinator(), self.start_worker(), self.connect()
        messages = conversation("client")
        for (request, frame), (old, _) in zip(messages[::2], messages[1::2]):
            if request["type"] == "status" and old["type"] == "job":
                self.status_once(old["job"], lambda status: (
                    status["state"] == old["state"] and bool(status["totals"]) == old["has_plan"]))
            client.send(frame)
            new = msgpack.unpackb(client.recv())
            with self.subTest(request=request["type"], job=request.get("job")):
                self.assertEqual(lost_keys(old, new), [])
                same = old.keys() & {"v", "type", "request", "code", "job", "name", "priority", "problem", "digest"}
                self.assertEqual({key: new[key] for key in same}, {key: old[key] for key in same})
                for listed in old.keys() & {"jobs", "workers"}:
                    self.assertEqual(len(new[listed]), len(old[listed]))
        self.stop(worker, coordinator)

    def join(self, messages):
        """Plays the recorded worker, until it has a task. Returns the socket, and the `assign`."""
        dealer = self.connect()
        self.submit("problems/demo.json", "--iterations", 200, "--islands", 1)
        dealer.send(first("hello", messages)[1])
        return dealer, self.hear(dealer, "assign")

    def test_a_workers_plan_is_taken_and_it_gets_messages_with_all_their_keys(self):
        coordinator, messages = self.start_coordinator(), conversation("whole")
        dealer, assign = self.join(messages)
        dealer.send(first("fetch", messages)[1])
        problem, report = self.hear(dealer, "problem"), first("report", messages)[0]
        dealer.send(msgpack.packb({**report, "task": assign["task"]}))
        for new in (assign, problem, self.hear(dealer, "migrate")):
            self.assertEqual(lost_keys(first(new["type"], messages)[0], new), [])
        dealer.send(first("goodbye", messages)[1])
        status = self.status_once("1", lambda status: status["totals"] and status["state"] == "queued")
        self.assertEqual((status["totals"]["vehicles"], status["iterations"], self.json("workers")),
                         (len(report["plan"]), report["iterations"], []))
        self.stop(coordinator)

    def test_a_workers_refusal_fails_the_job_with_its_text(self):
        coordinator, messages = self.start_coordinator(), conversation("refused")
        (dealer, assign), refusal = self.join(messages), first("refuse", messages)[0]
        dealer.send(msgpack.packb({**refusal, "task": assign["task"]}))
        self.assertIn(refusal["text"], self.status_once("1", lambda status: status["state"] == "failed")["reason"])
        self.stop(coordinator)


class ToTheWorker(ReleaseTest):
    """A stand-in coordinator sends the recorded frames, each once today's worker has got as far as the release's."""

    def begin(self, name):
        context = zmq.Context()
        self.addCleanup(context.destroy, 0)
        self.router = context.socket(zmq.ROUTER)
        self.router.rcvtimeo = PATIENCE * 1000
        self.router.bind(self.address)
        self.messages, self.heard = conversation(name), []
        self.customers = json.loads(first("problem", self.messages)[0]["problem"])["customers"]
        self.worker = self.start_worker(islands=2)

    def listen(self):
        self.peer, frame = self.router.recv_multipart()
        message = msgpack.unpackb(frame)
        self.assertNotEqual(message["type"], "refuse", message)
        if answer := {"hello": "welcome", "fetch": "problem"}.get(message["type"]):
            self.router.send_multipart([self.peer, first(answer, self.messages)[1]])
        self.heard.append(message)

    def hear(self, holds, since=0):
        def look():
            return next(filter(holds, self.heard[since:]), None) or self.listen()

        return self.eventually(look, pause=0)

    def hear_the_like_of(self, old):
        """In a timed job, the numbers of the rounds depend on the machine."""
        def is_alike(new):
            if new["type"] != "report" or old["type"] != "report":
                return new["type"] == old["type"]
            return new["task"] == old["task"] and (new.get("final") if old["final"] else new["round"] >= old["round"])

        new = self.hear(is_alike)
        self.assertEqual(lost_keys(old, new), [])
        return new

    def replay(self, until="goodbye"):
        """Returns each recorded report with today's."""
        reports = []
        for old, frame in self.messages:
            if old["type"] == until:
                return reports
            if old["type"] in ("assign", "migrate", "part", "halt", "revoke"):
                self.router.send_multipart([self.peer, frame])
            elif old["type"] in ("hello", "fetch"):
                self.hear_the_like_of(old)
            elif old["type"] == "report":
                reports.append((old, self.hear_the_like_of(old)))

    def test_it_searches_from_one_migrant_to_the_next(self):
        self.begin("whole")
        reports = self.replay()
        for old, new in reports:
            self.assertEqual(*([report[key] for key in ("round", "iterations", "final")] for report in (new, old)))
            self.assertEqual(served(new["plan"], self.customers), sorted(entry["id"] for entry in self.customers))
        self.assertEqual(len(reports), 2 * 20)
        self.assertGreater(sum(new["adoptions"] for _, new in reports), 0)
        self.stop(self.worker)

    def test_it_works_on_parts_and_gives_back_their_customers(self):
        self.begin("divided")
        parts = {message["part"]: message for message, _ in self.messages if message["type"] == "part"}
        for old, new in self.replay():
            self.assertEqual(*([report[key] for key in ("round", "iterations", "part")] for report in (new, old)))
            if part := parts.pop(new["part"], None):
                customers = [self.customers[index] for index in part["customers"]]
                self.assertEqual(served(new["plan"], customers), sorted(entry["id"] for entry in customers))
        self.assertEqual(parts, {})
        self.stop(self.worker)

    def test_it_reports_when_halted_and_forgets_a_revoked_task(self):
        self.begin("halted")
        assign, (_, final) = first("assign", self.messages)[0], self.replay(until="revoke")[-1]
        self.assertLess(final["seconds"], assign["budget"]["seconds"])
        self.assertLessEqual(len(final["plan"]), len(assign["plan"]))
        self.hear(lambda message: message.get("tasks") == [assign["task"]])
        self.router.send_multipart([self.peer, first("revoke", self.messages)[1]])
        self.hear(lambda message: message.get("tasks") == [], since=len(self.heard))
        self.worker.terminate()
        self.hear_the_like_of(first("goodbye", self.messages)[0])
        self.assertEqual(self.worker.wait(PATIENCE), 0, self.worker.log())
