"""The commands for jobs and workers, the HTTP view, and the example client."""

import json
import subprocess
import sys
import urllib.error
import urllib.request

from support import DEMO, EXAMPLES, FIXTURES, PATIENCE, SMALL, PoolTest, free_port, rank


class Queue(PoolTest):
    def islands(self):
        return [job["islands"] for job in self.json("jobs")]

    def test_jobs_share_the_pool_by_priority_as_workers_come_and_go(self):
        coordinator, first = self.start_coordinator(), self.start_worker(islands=2)
        self.ampelago("submit", SMALL, SMALL, "--time", "1h")
        self.eventually(lambda: self.islands() == [1, 1])
        second = self.start_worker()
        self.eventually(lambda: self.islands() == [2, 1])
        self.assertEqual(sorted((worker["islands"], worker["busy"]) for worker in self.json("workers")),
                         [(1, 1), (2, 2)])
        self.submit(SMALL, "--time", "1h", "--priority", 5)
        self.eventually(lambda: self.islands() == [0, 0, 3])
        self.stop(first)
        self.assertEqual(self.json("cancel", "last")["state"], "cancelled")
        self.eventually(lambda: self.islands() == [1, 0, 0])
        table = self.ampelago("jobs").stdout.splitlines()
        self.assertEqual([line.split()[0] for line in table], ["JOB", "1", "2", "3"])
        self.assertEqual(table[0].index("STATE"), table[3].index("cancelled"))
        self.stop(second, coordinator)

    def test_a_job_is_watched_extended_and_forgotten(self):
        daemons = self.start_coordinator(), self.start_worker()
        job = self.submit(DEMO, "--time", "0.5s")
        lines = [json.loads(line) for line in self.ampelago("watch", job, "--json").stdout.splitlines()]
        self.assertEqual(lines[-1]["state"], "done")
        self.assertIn(self.json("extend", "last", "--time", "1s")["state"], ("queued", "running"))
        after = self.json("wait", job)
        self.assertAlmostEqual(after["time"], lines[-1]["seconds"] + 1, delta=0.01)
        self.assertGreater(after["iterations"], lines[-1]["iterations"])
        self.assertLessEqual(rank(after["totals"]), rank(lines[-1]["totals"]))
        self.assertEqual(rank(self.json("result", job)["totals"]), rank(after["totals"]))
        self.assertIn("done", self.ampelago("watch", job).stdout)
        self.ampelago("forget", "last")
        self.assertEqual(self.json("jobs"), [])
        self.assertIn("there is no job", self.ampelago("status", job, exits=2).stderr)
        self.stop(*daemons)

    def test_wait_exits_by_the_outcome(self):
        coordinator = self.start_coordinator()
        job = self.submit(SMALL, "--priority", -3)
        self.assertEqual([self.json("status", job)[key] for key in ("state", "totals", "priority", "seconds")],
                         ["queued", None, -3, 0])
        self.assertIn("cancel it first", self.ampelago("forget", job, exits=1).stderr)
        self.ampelago("cancel", job)
        self.assertIn("was cancelled", self.ampelago("wait", job, exits=1).stderr)
        self.assertIn("has no plan", self.ampelago("result", job, exits=1).stderr)
        self.assertIn("--time is missing", self.ampelago("extend", job, exits=2).stderr)
        worker = self.start_worker()
        self.ampelago("wait", self.submit(FIXTURES / "cases" / "too-heavy.json", "--iterations", 100), exits=3)
        self.stop(worker, coordinator)

    def test_the_limits_on_jobs_and_connections_hold(self):
        coordinator = self.start_coordinator("--max-jobs", 1, "--max-connections", 2)
        self.submit(SMALL)
        self.assertIn("limit of 1 job", self.ampelago("submit", SMALL, exits=1).stderr)
        dealers = [self.connect(), self.connect()]
        self.assertEqual([self.ask(dealer, type="jobs")["type"] for dealer in dealers], ["job-list"] * 2)
        self.assertIn("limit of connections", self.ampelago("jobs", exits=1).stderr)
        dealers[0].close(0)
        self.ampelago("jobs")
        self.stop(coordinator)

    def test_the_example_client_gets_a_valid_plan(self):
        daemons = self.start_coordinator(), self.start_worker()
        plan = subprocess.check_output([sys.executable, EXAMPLES / "client.py", SMALL, "--coordinator", self.address,
                                        "--seconds", "0.5"], timeout=PATIENCE)
        (self.folder / "plan.json").write_bytes(plan)
        self.assertEqual(self.checked(SMALL, "plan.json")["status"], "complete")
        self.stop(*daemons)

    def test_http_shows_the_pool_and_changes_nothing(self):
        port = free_port()
        coordinator, worker = self.start_coordinator("--http", port), self.start_worker()
        self.assertIn(f"http://127.0.0.1:{port}", coordinator.log())
        self.ampelago("submit", SMALL, "--iterations", 100, "--wait")

        def get(path, **request):
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            try:
                with opener.open(urllib.request.Request(f"http://127.0.0.1:{port}{path}", **request)) as reply:
                    return reply.read().decode()
            except urllib.error.HTTPError as refusal:
                return refusal.code

        self.assertEqual(get("/healthz"), "ok\n")
        self.assertEqual(json.loads(get("/jobs")), self.json("jobs"))
        self.assertEqual(json.loads(get("/jobs/1"))["state"], "done")
        self.assertEqual([entry["islands"] for entry in json.loads(get("/workers"))], [1])
        metrics = get("/metrics")
        self.assertIn('ampelago_jobs{state="done"} 1\n', metrics)
        self.assertIn("ampelago_iterations_total 100\n", metrics)
        self.assertEqual([get("/jobs/2"), get("/jobsx"), get("/jobs/1", method="DELETE"),
                          get("/jobs", headers={"Host": "elsewhere.example"})], [404, 404, 405, 403])
        self.stop(worker, coordinator)
