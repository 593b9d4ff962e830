"""The released programs in one pool with today's. The release is built from this repository's history, once."""

import os
import subprocess
from contextlib import contextmanager

from city import write_city
from debian import cached
from support import BUILD, FIXTURES, SOURCE, PoolTest, free_tcp_address, rank

COMMIT = "7cd4376c89bb8154c050c61f6ff6c1f3509af2d1"
DEMO = FIXTURES / "release-0.1" / "problems" / "demo.json"
DIVIDED_CUSTOMERS = 3000
TODAY = BUILD / "bin"


def build_release(folder):
    archive = subprocess.check_output(["git", "-C", SOURCE, "archive", COMMIT])
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    for words in (["-S", ".", "-B", "build", "-DBUILD_TESTING=OFF"],
                  ["--build", "build", "--parallel", str(len(os.sched_getaffinity(0))),
                   "--target", "ampelago", "ampelago-coordinator", "ampelago-worker"]):
        subprocess.run(["cmake", *words], cwd=folder, check=True, stdout=subprocess.DEVNULL)


class TwoVersions(PoolTest):
    """Commands are those of the release's client, unless they stand under `programs_of(TODAY)`."""

    def setUp(self):
        super().setUp()
        found = subprocess.run(["git", "-C", SOURCE, "cat-file", "-e", COMMIT], capture_output=True, text=True)
        if found.returncode:
            self.skipTest(f"git finds no commit {COMMIT[:7]} here; use a clone with its whole history. {found.stderr}")
        self.programs = self.release = cached(f"release-{COMMIT[:7]}", build_release) / "build" / "bin"
        self.city = write_city(self.folder / "city.json", DIVIDED_CUSTOMERS)

    @contextmanager
    def programs_of(self, programs):
        before, self.programs = self.programs, programs
        try:
            yield
        finally:
            self.programs = before

    def start_pool(self, coordinator, *options, **workers):
        """Each worker has one island, and its keyword as the name of its instance."""
        with self.programs_of(coordinator):
            self.coordinator = self.start_coordinator(*options)
        self.workers = {}
        for name, programs in workers.items():
            with self.programs_of(programs):
                self.workers[name] = self.start_worker("--instance", name)
        self.eventually(lambda: len(self.json("workers")) == len(workers))

    def stop_pool(self):
        """The release's worker logs whatever it was dealt and could not use."""
        self.stop(*self.workers.values(), self.coordinator)
        if "old" in self.workers:
            self.assertNotRegex(self.workers["old"].log(), "cannot run it|ignored")

    def run_job(self, problem, *options):
        """Returns the plan's `search`. The plan is complete, and passes the checkers of both versions."""
        job = self.submit(problem, *options)
        self.assertEqual(self.json("wait", job)["state"], "done")
        self.ampelago("result", job, "-o", "plan.json")
        for programs in (self.release, TODAY):
            with self.programs_of(programs):
                search = self.checked(problem, "plan.json")["search"]
        self.assertEqual({island["rejected_plans"] for island in search["islands"]}, {0})
        return search

    def expect_all_to_help(self, problem, *budget):
        search = self.run_job(problem, *budget, "--islands", len(self.workers))
        helpers = {island["worker"].split(":")[-1] for island in search["islands"] if island["iterations"]}
        self.assertEqual(helpers, set(self.workers))
        self.assertEqual(search.get("parts", 0) > 0, problem == self.city)

    def expect_all_to_help_with_any_job(self):
        for problem in (DEMO, self.city):
            for budget in (("--time", "4s"), ("--iterations", 2000)):
                with self.subTest(problem=problem.name, budget=budget[0]):
                    self.expect_all_to_help(problem, *budget)


class TodaysCoordinator(TwoVersions):
    def test_the_released_client_follows_a_job_from_submit_to_forget(self):
        self.start_pool(TODAY, new=TODAY)
        job = self.submit(DEMO, "--iterations", 500)
        done = self.json("wait", job)
        self.assertEqual((done["id"], done["state"], done["iterations"]), (job, "done", 500))
        self.assertEqual((self.json("status", "last"), self.json("jobs")), (done, [done]))
        self.assertEqual(rank(self.json("result", job)["totals"]), rank(done["totals"]))
        self.ampelago("extend", job, "--time", "1h")
        self.status_once(job, lambda status: status["state"] == "running" and status["iterations"] > 500)
        self.assertEqual([(worker["islands"], worker["busy"]) for worker in self.json("workers")], [(1, 1)])
        self.assertEqual(self.json("cancel", job)["state"], "cancelled")
        self.ampelago("wait", job, exits=1)
        self.assertLessEqual(rank(self.json("result", job)["totals"]), rank(done["totals"]))
        self.ampelago("forget", job)
        self.assertEqual(self.json("jobs"), [])
        self.stop_pool()

    def test_the_released_worker_finishes_whole_and_divided_jobs_alone(self):
        self.start_pool(TODAY, old=self.release)
        self.expect_all_to_help_with_any_job()
        self.stop_pool()

    def test_the_released_worker_helps_beside_one_of_today(self):
        self.start_pool(TODAY, old=self.release, new=TODAY)
        self.expect_all_to_help_with_any_job()
        self.stop_pool()

    def test_the_released_worker_is_dealt_no_strategy_that_it_cannot_read(self):
        self.start_pool(TODAY, old=self.release, new=TODAY)
        with self.programs_of(TODAY):
            for name in (strategy["name"] for strategy in self.json("strategies")):
                with self.subTest(name):
                    search = self.run_job(DEMO, "--strategy", name, "--iterations", 40, "--islands", 2)
                    self.assertEqual(search["iterations"], 80)
        self.stop_pool()

    def test_the_released_programs_come_in_with_keys_of_today(self):
        tcp = free_tcp_address()
        with self.programs_of(TODAY):
            self.ampelago("keys", "init", "keys")
            for role in ("client", "worker"):
                self.ampelago("keys", "add", "keys", role, "--role", role, "-o", f"{role}.key")
        self.start_pool(TODAY, tcp, "--keys", "keys")
        self.workers["old"] = self.start_worker("--coordinator", tcp, "--key", "worker.key")
        self.ampelago("submit", DEMO, "--iterations", 100, "--wait", "--coordinator", tcp, "--key", "client.key")
        self.assertEqual([worker["key"] for worker in self.json("workers")], ["worker"])
        self.stop_pool()


class ReleasedCoordinator(TwoVersions):
    def test_todays_worker_helps_beside_a_released_one(self):
        self.start_pool(self.release, old=self.release, new=TODAY)
        self.expect_all_to_help_with_any_job()
        self.stop_pool()
