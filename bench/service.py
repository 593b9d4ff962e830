#!/usr/bin/env python3
"""Measures a pool's idle load, `status` under load, and how soon a lost worker or a revoked key takes effect."""

import json
import os
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

SOURCE = Path(__file__).resolve().parent.parent
PROGRAMS = SOURCE / "build" / "release" / "bin"
DEMO = str(SOURCE / "examples" / "demo.json")
QUEUED, IDLE_SECONDS, BUSY_SECONDS, PATIENCE = 1000, 20, 30, 60


class Pool:
    def __init__(self, folder: str) -> None:
        self.folder = folder
        self.daemons: list[subprocess.Popen[bytes]] = []
        self.address = "ipc://socket"  # within the folder
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.tcp = f"tcp://127.0.0.1:{probe.getsockname()[1]}"

    def start(self, program: str, *arguments: str) -> subprocess.Popen[bytes]:
        self.daemons.append(subprocess.Popen([PROGRAMS / program, *arguments], cwd=self.folder,
                                             stderr=subprocess.DEVNULL))
        return self.daemons[-1]

    def ask(self, *arguments: str) -> Any:
        return json.loads(subprocess.check_output([PROGRAMS / "ampelago", *arguments, "--json"], cwd=self.folder,
                                                  env={"AMPELAGO_COORDINATOR": self.address},
                                                  stderr=subprocess.DEVNULL))

    def add_worker(self) -> subprocess.Popen[bytes]:
        worker = self.start("ampelago-worker", "--key", "node.key", "--islands", "2")
        seconds_until(lambda: worker.pid in self.workers())
        return worker

    def workers(self) -> dict[int, int]:
        """The busy islands, by process id."""
        return {int(worker["name"].rpartition(":")[2]): worker["busy"] for worker in self.ask("workers")}

    def close(self) -> None:
        for daemon in self.daemons:
            daemon.kill()
            daemon.wait()


def seconds_until(holds: Callable[[], object]) -> float:
    began = time.monotonic()
    while not holds():
        if time.monotonic() > began + PATIENCE:
            raise SystemExit("bench: the pool did not get there")
        time.sleep(0.02)
    return time.monotonic() - began


def processor_seconds(pid: int) -> float:
    return sum(int((task / "schedstat").read_text().split()[0]) for task in Path(f"/proc/{pid}/task").iterdir()) / 1e9


def measure_idling(daemons: dict[str, int]) -> None:
    before = {name: processor_seconds(pid) for name, pid in daemons.items()}
    time.sleep(IDLE_SECONDS)
    for name, pid in daemons.items():
        print(f"an idle {name}: {100 * (processor_seconds(pid) - before[name]) / IDLE_SECONDS:.3f}% of a core")


def measure_status(pool: Pool, coordinator: int) -> None:
    """The whole command, timed while the merge program runs before or after it."""
    children = Path(f"/proc/{coordinator}/task/{coordinator}/children")
    times: dict[bool, list[float]] = {True: [], False: []}
    job = pool.ask("submit", DEMO, "--time", f"{BUSY_SECONDS}s", "--priority", "1")[0]
    while job["state"] != "done":
        merging, began = bool(children.read_text()), time.monotonic()
        job = pool.ask("status", job["id"])
        times[merging or bool(children.read_text())].append(1000 * (time.monotonic() - began))
        time.sleep(0.02)
    for merging, found in times.items():
        print(f"status with {QUEUED} jobs queued, {'during' if merging else 'between'} merges: {len(found)} calls, "
              f"median {median(found):.1f} ms, slowest {max(found):.1f} ms")


def measure(pool: Pool) -> None:
    pool.ask("keys", "init", "keys")
    pool.ask("keys", "add", "keys", "node", "--role", "worker", "--coordinator", pool.tcp, "-o", "node.key")
    coordinator = pool.start("ampelago-coordinator", "--state", "state", "--keys", "keys",
                             "--listen", pool.address, pool.tcp)
    worker = pool.add_worker()
    measure_idling({"coordinator": coordinator.pid, "worker": worker.pid})
    pool.ask("submit", *[DEMO] * QUEUED, "--time", "1h")
    measure_status(pool, coordinator.pid)
    for how in (signal.SIGKILL, signal.SIGSTOP):
        os.kill(worker.pid, how)
        print(f"after {how.name}, a worker's islands are free again in "
              f"{seconds_until(lambda: worker.pid not in pool.workers()):.1f} s")
        worker = pool.add_worker()
    pool.ask("keys", "revoke", "keys", "node")
    print(f"a revoked worker is gone in {seconds_until(lambda: not pool.workers()):.1f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir=SOURCE / "build") as scratch:
        running = Pool(scratch)
        try:
            measure(running)
        finally:
            running.close()
