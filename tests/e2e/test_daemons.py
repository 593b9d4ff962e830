"""What the daemons do for a service manager: configuration, reloading, status and the watchdog."""

import ctypes
import os
import signal
from pathlib import Path

from support import DEMO, PATIENCE, PoolTest, free_tcp_address

PTRACE_DETACH, PTRACE_SEIZE, PTRACE_INTERRUPT, WAIT_FOR_THREADS = 17, 0x4206, 0x4207, 0x40000000


def ptrace(request, thread):
    return ctypes.CDLL(None).ptrace(*map(ctypes.c_long, (request, thread, 0, 0))) == 0


class Daemons(PoolTest):
    def configure(self, name, *lines):
        (self.folder / name).write_text("\n".join(lines))

    def reload(self, daemon, expected):
        count = daemon.log().count(expected)
        daemon.send_signal(signal.SIGHUP)
        self.eventually(lambda: daemon.log().count(expected) > count)

    def told(self, daemon, text):
        self.eventually(lambda: text in daemon.manager.recv(1024).decode())

    def test_a_reload_applies_a_good_file_and_survives_a_bad_one(self):
        base, tcp = ("state = state", f"listen = {self.address}"), free_tcp_address()
        self.configure("hub.conf", *base)
        self.configure("node.conf", f"coordinator = {self.address}", "islands = 3", "[small]", "islands = 1")
        coordinator = self.start_daemon("ampelago-coordinator", "--config", "hub.conf")
        worker = self.start_daemon("ampelago-worker", "--config", "node.conf", "--instance", "small")
        job = self.submit(DEMO, "--time", "1h")
        self.status_once(job, lambda status: status["islands"] == 1 and status["totals"])
        self.configure("hub.conf", *base, "max-jobs = none")
        self.reload(coordinator, "kept the old configuration: hub.conf:3: --max-jobs none")
        self.configure("hub.conf", *base, f"listen = ipc://{self.folder}/missing/socket")
        self.reload(coordinator, "kept the old configuration: ipc://")
        self.configure("hub.conf", *base, f"listen = {tcp}", "insecure = yes")
        self.reload(coordinator, "reloaded")
        self.configure("node.conf", f"coordinator = {self.address}", "islands = 2")
        self.reload(worker, "reloaded")
        self.eventually(lambda: worker.log().count("started an island") == 2)
        self.assertEqual(coordinator.log().count("joined"), 1)
        self.configure("node.conf", f"coordinator = {tcp}", "insecure = yes", "islands = 1")
        self.reload(worker, "reloaded")
        self.status_once(job, lambda status: status["islands"] == 1)
        self.assertIn("left; 2 islands", coordinator.log())
        self.stop(worker, coordinator)

    def test_a_mistake_in_the_file_is_bad_input(self):
        self.configure("node.conf", "# a worker", "coordinator = hub:7420")
        self.assertIn("node.conf:2: hub:7420: not an address",
                      self.run_program("ampelago-worker", "--config", "node.conf", exits=2).stderr)

    def test_the_watchdog_is_fed_only_while_every_island_moves(self):
        coordinator = self.start_coordinator()
        worker = self.start_daemon("ampelago-worker", "--coordinator", self.address, "--islands", 1, watchdog=4)
        self.submit(DEMO, "--time", "1h")
        self.told(worker, "STATUS=1 of 1 island busy; connected")
        self.told(worker, "WATCHDOG=1")
        island = next(int(task.name) for task in Path(f"/proc/{worker.pid}/task").iterdir()
                      if (task / "comm").read_text() == "island\n")
        if not (ptrace(PTRACE_SEIZE, island) and ptrace(PTRACE_INTERRUPT, island)):
            self.skipTest("this system does not let a test stop one thread")
        try:
            os.waitpid(island, WAIT_FOR_THREADS)
            self.told(worker, "one is stuck")
            worker.manager.settimeout(2.5)
            self.assertRaises(TimeoutError, worker.manager.recv, 1024)
            self.assertIn("job 1: an island has not moved", worker.log())
        finally:
            ptrace(PTRACE_DETACH, island)
        worker.manager.settimeout(PATIENCE)
        self.told(worker, "WATCHDOG=1")
        worker.manager.close()
        self.stop(worker, coordinator)
