"""Killed and frozen daemons, a full disk, and stores from other versions."""

import json
import resource
import signal
import sqlite3
from contextlib import closing

from support import DEMO, FIXTURES, SMALL, PoolTest, rank


class Recovery(PoolTest):
    def test_a_killed_coordinator_resumes_while_its_worker_searches_on(self):
        coordinator, worker = self.start_coordinator(), self.start_worker()
        running, queued = self.submit(DEMO, "--time", "1h"), self.submit(SMALL, "--iterations", 100, "--priority", -1)
        self.status_once(running, lambda status: status["totals"] and status["seconds"] > 3)
        waiting = self.start("ampelago", "wait", queued)
        seen = self.json("result", running)
        coordinator.kill()
        coordinator.wait()
        coordinator = self.start_coordinator()
        self.assertLessEqual(rank(self.json("result", running)["totals"]), rank(seen["totals"]))
        self.assertRegex(coordinator.log(), r"job 1: resumed after .* with [1-8] plans?")
        after = self.status_once(running, lambda status: status["iterations"] > seen["search"]["iterations"])
        self.assertGreaterEqual(after["seconds"], seen["search"]["seconds"])
        self.assertEqual(worker.log().count("started an island"), 1)
        self.ampelago("cancel", running)
        self.assertEqual(waiting.wait(), 0)
        self.stop(worker, coordinator)

    def lose_a_worker(self, how, verdict):
        coordinator, lost = self.start_coordinator(), self.start_worker()
        job = self.submit(DEMO, "--time", "1h", "--islands", 1)
        before = self.status_once(job, lambda status: status["totals"])
        spare = self.start_worker()
        lost.send_signal(how)
        self.eventually(lambda: "started an island" in spare.log())
        self.assertIn(verdict, coordinator.log())
        after = self.status_once(job, lambda status: status["iterations"] > before["iterations"])
        self.assertLessEqual(rank(after["totals"]), rank(before["totals"]))
        return coordinator, spare, lost

    def test_a_killed_workers_island_goes_to_another(self):
        self.stop(*self.lose_a_worker(signal.SIGKILL, "is gone")[:2])

    def test_a_frozen_workers_island_goes_to_another_and_it_rejoins(self):
        daemons = self.lose_a_worker(signal.SIGSTOP, "fell silent")
        daemons[-1].send_signal(signal.SIGCONT)
        self.eventually(lambda: sorted(worker["busy"] for worker in self.json("workers")) == [0, 1])
        self.stop(*daemons)

    def test_a_wrong_plan_is_rejected_and_logged(self):
        coordinator = self.start_coordinator()
        job, liar = self.submit(SMALL, "--time", "1h"), self.connect()
        self.ask(liar, type="hello", name="liar", islands=1)
        task = self.ask(liar, type="jobs")["task"]
        self.ask(liar, type="report", task=task, round=1, plan=[{"sites": [0, 0, 0], "departure": 0}])
        self.eventually(lambda: "job 1: rejected a plan from liar" in coordinator.log())
        self.assertIn("no plan yet", self.ampelago("result", job, exits=1).stderr)
        self.stop(coordinator)

    def limit_files(self, process, size):
        """To the process, this is a disk that ends there. tests/system fills a real one."""
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    def test_a_full_disk_refuses_jobs_and_loses_nothing(self):
        coordinator = self.start_coordinator()
        job = self.submit(DEMO, "--time", "1s")
        self.limit_files(coordinator, (self.folder / "state" / "store.sqlite").stat().st_size)
        refused = self.ampelago("submit", DEMO, exits=1)
        self.assertEqual((refused.stdout, "disk is full" in refused.stderr), ("", True))
        worker = self.start_worker()
        self.eventually(lambda: "job 1: done" in coordinator.log())
        held = self.json("status", job)
        self.assertEqual((held["state"], "disk is full" in held["reason"]), ("running", True))
        self.limit_files(coordinator, resource.RLIM_INFINITY)
        done = self.json("wait", job)
        coordinator.kill()
        coordinator.wait()
        coordinator = self.start_coordinator()
        self.assertEqual(self.json("jobs"), [done])
        self.assertEqual(self.json("result", job)["status"], "complete")
        self.stop(worker, coordinator)

    def lay_store(self, script):
        (self.folder / "state").mkdir()
        with closing(sqlite3.connect(self.folder / "state" / "store.sqlite")) as database:
            database.executescript(script)
        return self.folder / "state" / "store.sqlite"

    def test_a_newer_store_is_refused_untouched(self):
        store = self.lay_store((FIXTURES / "store-1.sql").read_text() + "PRAGMA user_version = 999;")
        before = store.read_bytes()
        refused = self.run_program("ampelago-coordinator", "--state", "state", "--listen", self.address, exits=1)
        self.assertIn("of version 999", refused.stderr)
        self.assertEqual(store.read_bytes(), before)

    def test_a_store_of_version_1_opens_whole(self):
        self.lay_store((FIXTURES / "store-1.sql").read_text())
        coordinator = self.start_coordinator()
        expected = json.loads((FIXTURES / "store-1.jobs.json").read_text())
        found = [{key: job[key] for key in expected[0]} for job in self.json("jobs")]
        self.assertEqual(found, expected)
        for job in (job for job in expected if job["totals"]):
            self.assertEqual(rank(self.json("result", job["id"])["totals"]), rank(job["totals"]))
        self.ampelago("extend", "1", "--time", "0.2s")
        self.ampelago("cancel", "3")
        worker = self.start_worker()
        self.assertEqual([self.json("wait", job)["state"] for job in "14"], ["done", "done"])
        self.stop(worker, coordinator)

    def test_a_damaged_job_fails_alone(self):
        self.lay_store((FIXTURES / "store-1.sql").read_text() + "UPDATE parts SET content = x'c1' WHERE job = 3;"
                       "UPDATE jobs SET record = x'00' WHERE id = 2;")
        daemons = self.start_coordinator(), self.start_worker()
        self.assertIn("cannot read it from the store", self.ampelago("wait", "3", exits=1).stderr)
        self.ampelago("wait", "4")
        self.assertIn("job 2: its record is damaged", daemons[0].log())
        self.stop(*daemons)
