#!/usr/bin/env python3
"""Measures a pool's idle load, `status` under load, and how soon a lost worker or a revoked key takes effect."""

import os
import signal
import time
from pathlib import Path
from statistics import median

from pool import SOURCE, Pool, processor_seconds, running_pool, seconds_until

DEMO = str(SOURCE / "examples" / "demo.json")
QUEUED, IDLE_SECONDS, BUSY_SECONDS = 1000, 20, 30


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
    worker = pool.add_worker(2)
    measure_idling({"coordinator": pool.coordinator.pid, "worker": worker.pid})
    pool.ask("submit", *[DEMO] * QUEUED, "--time", "1h")
    measure_status(pool, pool.coordinator.pid)
    for how in (signal.SIGKILL, signal.SIGSTOP):
        os.kill(worker.pid, how)
        print(f"after {how.name}, a worker's islands are free again in "
              f"{seconds_until(lambda: worker.pid not in pool.workers()):.1f} s")
        worker = pool.add_worker(2)
    pool.ask("keys", "revoke", "keys", "node")
    print(f"a revoked worker is gone in {seconds_until(lambda: not pool.workers()):.1f} s")


if __name__ == "__main__":
    with running_pool() as running:
        measure(running)
