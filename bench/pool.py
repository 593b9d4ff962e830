"""Real daemons on loopback, for the benchmarks that need more than `solve`."""

import json
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

SOURCE = Path(__file__).resolve().parent.parent
PROGRAMS = SOURCE / "build" / "release" / "bin"
PATIENCE = 120


class Pool:
    def __init__(self, folder: str) -> None:
        self.folder = folder
        self.daemons: list[subprocess.Popen[bytes]] = []
        self.address = "ipc://socket"  # within the folder
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.tcp = f"tcp://127.0.0.1:{probe.getsockname()[1]}"
        self.ask("keys", "init", "keys")
        self.ask("keys", "add", "keys", "node", "--role", "worker", "--coordinator", self.tcp, "-o", "node.key")
        self.coordinator = self.start("ampelago-coordinator", "--state", "state", "--keys", "keys",
                                      "--listen", self.address, self.tcp)

    def start(self, program: str, *arguments: str) -> subprocess.Popen[bytes]:
        self.daemons.append(subprocess.Popen([PROGRAMS / program, *arguments], cwd=self.folder,
                                             stderr=subprocess.DEVNULL))
        return self.daemons[-1]

    def ask(self, *arguments: str) -> Any:
        return json.loads(subprocess.check_output([PROGRAMS / "ampelago", *arguments, "--json"], cwd=self.folder,
                                                  env={"AMPELAGO_COORDINATOR": self.address},
                                                  stderr=subprocess.DEVNULL))

    def add_worker(self, islands: int) -> subprocess.Popen[bytes]:
        worker = self.start("ampelago-worker", "--key", "node.key", "--islands", str(islands))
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


@contextmanager
def running_pool() -> Iterator[Pool]:
    with tempfile.TemporaryDirectory(dir=SOURCE / "build") as scratch:
        pool = Pool(scratch)
        try:
            yield pool
        finally:
            pool.close()
