"""A thousand simulated islands on a real coordinator. Each keeps its subproblem for as long as it is told, and hands
it back unchanged; the coordinator checks it and cuts the next as it would for any."""

import heapq
import json
import time
from dataclasses import dataclass, field
from pathlib import Path
from statistics import mean, median, quantiles
from typing import Any

import msgpack  # type: ignore[import]
import zmq
from pool import Pool, processor_seconds, running_pool, seconds_until

WORKERS, ISLANDS_A_WORKER, WARM_UP_SECONDS = 50, 20, 6

Message = dict[str, Any]


@dataclass
class Figures:
    bytes: int = 0
    waits: list[float] = field(default_factory=list)  # from a report to the next subproblem
    seconds: list[float] = field(default_factory=list)  # of each subproblem
    customers: list[int] = field(default_factory=list)


class Crowd:
    def __init__(self, pool: Pool) -> None:
        key = json.loads((Path(pool.folder) / "node.key").read_text())
        self.context = zmq.Context()
        self.poller = zmq.Poller()
        self.tasks: dict[zmq.Socket[bytes], list[int]] = {}
        self.asked_at: dict[int, float] = {}
        self.due: list[tuple[float, int, zmq.Socket[bytes], Message]] = []
        self.figures = Figures()
        for _ in range(WORKERS):
            worker = self.context.socket(zmq.DEALER)
            worker.curve_serverkey = key["coordinator_key"].encode()
            worker.curve_publickey, worker.curve_secretkey = key["public_key"].encode(), key["secret_key"].encode()
            worker.connect(pool.tcp)
            self.poller.register(worker, zmq.POLLIN)
            self.tasks[worker] = []

    def send(self, worker: "zmq.Socket[bytes]", **message: Any) -> None:
        packed = msgpack.packb({"v": 1, **message})
        self.figures.bytes += len(packed)
        worker.send(packed)

    def report(self, worker: "zmq.Socket[bytes]", task: int, **message: Any) -> None:
        self.asked_at[task] = time.monotonic()
        self.send(worker, type="report", task=task, **message)

    def receive(self, worker: "zmq.Socket[bytes]") -> None:
        packed = worker.recv()
        message, now = msgpack.unpackb(packed), time.monotonic()
        self.figures.bytes += len(packed)
        if message["type"] == "assign" and message["task"] not in self.tasks[worker]:
            self.tasks[worker].append(message["task"])
            self.report(worker, message["task"], round=message["round"])
        elif message["type"] == "revoke" and message["task"] in self.tasks[worker]:
            self.tasks[worker].remove(message["task"])
        elif message["type"] == "part":
            self.figures.waits.append(now - self.asked_at[message["task"]])
            self.figures.seconds.append(message["seconds"])
            self.figures.customers.append(len(message["customers"]))
            heapq.heappush(self.due, (now + message["seconds"], message["part"], worker, message))

    def run(self, seconds: float) -> Figures:
        self.figures, end, next_hello = Figures(), time.monotonic() + seconds, 0.0
        while (now := time.monotonic()) < end:
            if now >= next_hello:
                next_hello = now + 1
                for number, (worker, tasks) in enumerate(self.tasks.items()):
                    self.send(worker, type="hello", name=f"crowd:{number}", islands=ISLANDS_A_WORKER, tasks=tasks,
                              revision=1)
            while self.due and self.due[0][0] <= now:
                _, number, worker, given = heapq.heappop(self.due)
                self.report(worker, given["task"], round=given["round"] + 1, part=number, plan=given["plan"])
            for worker, _ in self.poller.poll(2):
                self.receive(worker)
        return self.figures


def measure_crowd(problem: Path, seconds: float, seed: int) -> None:
    with running_pool() as pool:
        builder = pool.add_worker(2)
        pool.ask("submit", str(problem), "--time", "8h", "--seed", str(seed))
        seconds_until(lambda: (totals := pool.ask("status", "last")["totals"]) and not totals["unassigned"])
        builder.terminate()
        builder.wait()
        crowd = Crowd(pool)
        crowd.run(WARM_UP_SECONDS)
        before = processor_seconds(pool.coordinator.pid)
        figures = crowd.run(seconds)
        share = (processor_seconds(pool.coordinator.pid) - before) / seconds
        count, islands = len(figures.waits), pool.ask("status", "last")["islands"]
        crowd.context.destroy(0)
    print(f"{islands} islands, of which {sum(figures.seconds) / seconds:.0f} have a subproblem at a time; "
          f"{count / seconds:.0f} subproblems a second, of {mean(figures.customers):.0f} customers "
          f"and {mean(figures.seconds):.1f} s")
    print(f"the coordinator takes {share:.0%} of a core; "
          f"a subproblem and its report take {figures.bytes / count:.0f} bytes")
    print(f"a report is answered in {1000 * median(figures.waits):.1f} ms at the median, "
          f"and {1000 * quantiles(figures.waits, n=100)[-1]:.0f} ms at the 99th percentile")
