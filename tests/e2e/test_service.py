"""The coordinator and the worker as separate programs."""

import json

import msgpack
from support import DEMO, FIXTURES, SMALL, SOURCE, PoolTest, free_tcp_address, rank


class Service(PoolTest):
    def test_a_pool_over_ipc_and_tcp_gives_the_routes_that_solve_gives(self):
        tcp = free_tcp_address()
        daemons = [self.start_coordinator(tcp, "--insecure"), self.start_worker(),
                   self.start_worker("--coordinator", tcp, "--insecure")]
        search = ("--seed", 3, "--strategy", f"strings,{SOURCE}/proto/strategies/crossings.json")
        options = ("--iterations", 800, "--islands", 2, *search)
        job = self.ampelago("submit", DEMO, *options, "--wait", "-o", "waited.json").stdout.strip()
        self.ampelago("result", job, "--coordinator", tcp, "--insecure", "-o", "fetched.json", "-o", "fetched.sol")
        local = self.solve(DEMO, iterations=800, search=search)
        self.assertEqual(self.checked(DEMO, "waited.json")["routes"], local["routes"])
        self.assertEqual(self.checked(DEMO, "fetched.json")["routes"], local["routes"])
        self.ampelago("check", DEMO, "fetched.sol")
        self.stop(*reversed(daemons))

    def test_jobs_wait_for_a_worker(self):
        coordinator = self.start_coordinator()
        first = self.ampelago("submit", SMALL, "--iterations", 300).stdout.strip()
        self.assertIn("no plan yet", self.ampelago("result", first, exits=1).stderr)
        self.assertIn("there is no job", self.ampelago("result", "99", exits=2).stderr)
        worker = self.start_worker(islands=2)
        jobs = json.loads(self.ampelago("submit", SMALL, FIXTURES / "cases" / "too-heavy.json", "--iterations", 300,
                                        "--wait", "--json", exits=3).stdout)
        self.assertEqual([(job["state"], job["totals"]["unassigned"]) for job in jobs], [("done", 0), ("done", 1)])
        self.assertEqual(json.loads(self.ampelago("result", first, "--json").stdout)["status"], "complete")
        self.stop(worker)
        self.stop(coordinator)

    def test_a_stopped_worker_hands_its_islands_to_the_next(self):
        coordinator, leaving = self.start_coordinator(), self.start_worker()
        dealer = self.connect()
        job = self.ask(dealer, type="submit", problem=DEMO.read_text(), budget={"seconds": 3600})["job"]
        self.eventually(lambda: self.ask(dealer, type="status", job=job)["has_plan"])
        self.stop(leaving)
        self.eventually(lambda: self.ask(dealer, type="status", job=job)["state"] == "queued")
        before = self.ask(dealer, type="status", job=job)
        staying = self.start_worker()
        self.eventually(lambda: self.ask(dealer, type="status", job=job)["iterations"] > before["iterations"])
        self.eventually(lambda: self.ask(dealer, type="finish", job=job)["state"] == "done")
        after = json.loads(self.ask(dealer, type="result", job=job)["plan"])["totals"]
        self.assertLessEqual(rank(after), rank(before["totals"]))
        self.stop(staying)
        self.stop(coordinator)

    def test_a_malformed_message_gets_an_error_and_harms_nothing(self):
        coordinator = self.start_coordinator()
        dealer = self.connect()
        status = msgpack.packb({"v": 1, "type": "status", "job": "1"})
        for frames in ([b""], [b"\xc1"], [b"\xdd\xff\xff\xff\xff"], [status[:-1]], [status + b"\x00"], [b"", status],
                       [msgpack.packb([1])], [msgpack.packb({"v": 1, "type": "status", "job": 1})],
                       [msgpack.packb({"v": 1, "type": "dance"})],
                       [msgpack.packb({"v": 1, "type": "halt", "task": 1})]):
            dealer.send_multipart(frames)
            self.assertEqual(msgpack.unpackb(dealer.recv())["code"], "malformed", frames)
        self.assertEqual(self.ask(dealer, v=2, type="status", job="1")["code"], "version")
        self.assertEqual(self.ask(dealer, type="submit", problem="{", request=7)["request"], 7)
        self.assertEqual(self.ask(dealer, type="submit", problem=SMALL.read_bytes(), islands=9999)["code"], "bad-input")
        self.assertEqual(self.ask(dealer, type="submit", problem=SMALL.read_bytes(), later="ignored")["job"], "1")
        self.stop(coordinator)

    def test_tcp_needs_keys_or_insecure_at_every_end(self):
        tcp = free_tcp_address()
        for command in (("ampelago", "submit", SMALL, "--coordinator", tcp), ("ampelago-worker", "--coordinator", tcp),
                        ("ampelago-coordinator", "--state", "state", "--listen", tcp)):
            self.assertIn("--insecure", self.run_program(*command, exits=2).stderr)

    def test_a_client_without_a_coordinator_says_what_to_check(self):
        self.assertIn("check that ampelago-coordinator runs", self.ampelago("submit", SMALL, exits=1).stderr)

    def test_a_coordinator_takes_over_no_socket_folder_or_file(self):
        coordinator = self.start_coordinator()
        (self.folder / "notes").write_text("mine")
        for state, path, message in (("other", "socket", "another coordinator listens"),
                                     ("other", "notes", "in the way"),
                                     ("state", "free", "another coordinator uses")):
            refused = self.run_program("ampelago-coordinator", "--state", state, "--listen", f"ipc://{path}", exits=1)
            self.assertIn(message, refused.stderr)
        self.assertEqual((self.folder / "notes").read_text(), "mine")
        self.stop(coordinator)
