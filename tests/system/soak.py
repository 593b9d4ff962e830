"""Twenty minutes of jobs and random kills. Nothing may be lost, and the daemons that live on may not grow."""

import os
import random
import signal
import time
from pathlib import Path

from support import DEMO, EXAMPLES, PoolTest, free_tcp_address, rank

MINUTES = int(os.environ.get("MINUTES", 20))
JOBS_A_MINUTE, KILLS_A_MINUTE = 10, 6
PROBLEMS = [DEMO, DEMO, EXAMPLES / "lockers.json", EXAMPLES / "traffic.json", EXAMPLES / "mixed-fleet.json"]
BUDGETS = [("--time", "8s"), ("--time", "20s"), ("--stall", "4s"), ("--iterations", 40000),
           ("--time", "5s", "--islands", 2), ("--time", "4s", "--priority", 1)]


def footprint(process):
    """Its resident megabytes, and its descriptors."""
    pages = int(Path(f"/proc/{process.pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20, len(os.listdir(f"/proc/{process.pid}/fd"))


class Soak(PoolTest):
    def start_victim(self, victim):
        if victim == "coordinator":
            return self.start_coordinator(self.tcp, "--keys", "keys")
        return self.start_worker(*(("--coordinator", self.tcp, "--key", "node.key") if victim == "far" else ()))

    def look(self):
        """No job may vanish, and no plan that was seen may get worse."""
        jobs = {job["id"]: job for job in self.json("jobs")}
        self.assertEqual(jobs.keys(), self.problems.keys())
        for job, seen in self.seen.items():
            self.assertIsNotNone(jobs[job]["totals"])
            self.assertLessEqual(self.standing(job, jobs[job]["totals"]), seen)
        self.seen = {job: self.standing(job, entry["totals"]) for job, entry in jobs.items() if entry["totals"]}
        return jobs.values()

    def standing(self, job, totals):
        priced = '"objective": "cost"' in self.problems[job].read_text()
        return (totals["unassigned"], round(totals["cost"], 4)) if priced else rank(totals)

    def kill(self, victim):
        self.look()
        self.daemons[victim].send_signal(signal.SIGKILL)
        self.daemons[victim].wait()
        time.sleep(self.random.uniform(0, 1.5))
        self.daemons[victim] = self.start_victim(victim)
        self.look()

    def run_minute(self, victims):
        for problem in self.random.choices(PROBLEMS, k=JOBS_A_MINUTE):
            self.problems[self.submit(problem, *self.random.choice(BUDGETS))] = problem
        for victim in self.random.choices(victims, k=KILLS_A_MINUTE):
            time.sleep(self.random.uniform(1, 6))
            self.kill(victim)
        self.eventually(lambda: not {"queued", "running"} & {job["state"] for job in self.look()}, pause=0.5)

    def expect_no_growth(self, name, samples):
        """The first third warms up. An allocator keeps some memory, so the floors of the other two are compared."""
        third = len(samples) // 3
        middle, last = samples[third:2 * third], samples[-third:]
        print(f"{name}, idle after each minute: " + ", ".join(f"{size:.1f} MB/{files}" for size, files in samples))
        self.assertLess(min(size for size, _ in last), min(size for size, _ in middle) * 1.15 + 1)
        self.assertLessEqual(min(files for _, files in last), min(files for _, files in middle))

    def test_nothing_is_lost_and_nothing_grows(self):
        self.random, self.tcp, self.problems, self.seen = random.Random(1), free_tcp_address(), {}, {}
        self.ampelago("keys", "init", "keys")
        self.ampelago("keys", "add", "keys", "node", "--role", "worker", "-o", "node.key")
        self.daemons = {name: self.start_victim(name) for name in ("coordinator", "near", "far", "steady")}
        samples, began = {"steady": [], "coordinator": []}, time.monotonic()
        for minute in range(MINUTES):
            spared = minute >= MINUTES // 2  # so that its growth can be seen
            self.run_minute(["near", "far"] + ([] if spared else ["coordinator"] * 3))
            time.sleep(max(1, began + 60 * (minute + 1) - time.monotonic()))
            for name in samples if spared else ["steady"]:
                samples[name].append(footprint(self.daemons[name]))
        self.assertEqual([job for job in self.look() if job["state"] != "done"], [])
        for job, problem in self.problems.items():
            self.ampelago("result", job, "-o", "plan.json")
            self.assertEqual(self.standing(job, self.checked(problem, "plan.json")["totals"]), self.seen[job])
        print(f"\n{len(self.problems)} jobs done and checked after {MINUTES * KILLS_A_MINUTE} kills, "
              f"in {(time.monotonic() - began) / 60:.1f} minutes")
        for name, series in samples.items():
            self.expect_no_growth(name, series)
        self.stop(*reversed(self.daemons.values()))
