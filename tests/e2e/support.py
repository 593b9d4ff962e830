"""What the end-to-end tests share: the built programs, scratch folders, and daemons that stop by themselves."""

import json
import os
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import msgpack
import zmq

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("AMPELAGO_BUILD", SOURCE / "build" / "release"))
BENCHMARKS = Path(os.environ.get("AMPELAGO_BENCHMARKS", SOURCE.parent / "shared" / "benchmarks"))
FIXTURES = SOURCE / "tests" / "fixtures"
EXAMPLES = SOURCE / "examples"
DEMO = EXAMPLES / "demo.json"
SMALL = EXAMPLES / "charging.json"
PATIENCE = 120
RANKED_BY = {"vehicles-distance": ("vehicles", "distance"), "distance": ("distance",),
             "tardiness": ("tardiness", "distance"), "cost": ("cost",)}


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def free_tcp_address():
    return f"tcp://127.0.0.1:{free_port()}"


def rank(totals):
    return totals["unassigned"], totals["vehicles"], totals["distance"]


def is_no_worse(problem, found, known):
    """Whether the first plan ranks at least as high as the second, by priorities and the objective."""
    priorities = {customer["id"]: customer.get("priority", 0) for customer in problem["customers"]}
    keys = RANKED_BY[problem.get("objective", "vehicles-distance")]

    def measures(plan):
        left_out = [priorities[entry["customer"]] for entry in plan["unassigned"]]
        return [*map(left_out.count, range(9, -1, -1)), *map(plan["totals"].get, keys)]

    return next((a < b for a, b in zip(measures(found), measures(known)) if abs(a - b) > 1e-5), True)


class EndToEnd(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.programs = BUILD / "bin"
        self.environment = {**os.environ, "AMPELAGO_COORDINATOR": f"ipc://{self.folder}/socket"}
        for inherited in ("NOTIFY_SOCKET", "JOURNAL_STREAM", "CREDENTIALS_DIRECTORY", "AMPELAGO_KEY"):
            self.environment.pop(inherited, None)

    def run_program(self, program, *arguments, exits=0):
        done = subprocess.run([self.programs / program, *map(str, arguments)], capture_output=True, text=True,
                              cwd=self.folder, env=self.environment, timeout=PATIENCE, check=False)
        self.assertIn(done.returncode, exits if isinstance(exits, tuple) else (exits,), done.stdout + done.stderr)
        return done

    def ampelago(self, *arguments, exits=0):
        return self.run_program("ampelago", *arguments, exits=exits)

    def solve(self, problem, *overrides, iterations=2000, islands=2, search=(), exits=0):
        """Returns the plan, which has passed `ampelago check` and is in plan.json."""
        self.ampelago("solve", problem, *overrides, "--iterations", iterations, "--islands", islands, *search,
                      "-o", "plan.json", exits=exits)
        return self.checked(problem, "plan.json", *overrides)

    def checked(self, problem, plan, *overrides):
        self.ampelago("check", problem, plan, *overrides)
        return json.loads((self.folder / plan).read_text())

    def start(self, program, *arguments, environment=None, **options):
        options.setdefault("stderr", subprocess.PIPE)
        process = subprocess.Popen([self.programs / program, *map(str, arguments)], text=True, cwd=self.folder,
                                   env=environment or self.environment, stdout=subprocess.PIPE, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def eventually(self, probe, pause=0.05):
        deadline = time.monotonic() + PATIENCE
        while not (found := probe()):
            self.assertLess(time.monotonic(), deadline, "it did not happen")
            time.sleep(pause)
        return found


class PoolTest(EndToEnd):
    @property
    def address(self):
        return self.environment["AMPELAGO_COORDINATOR"]

    def start_daemon(self, program, *arguments, watchdog=None):
        """Starts it as systemd would, and waits for it to say that it is ready. `manager` gets what else it says."""
        path = self.folder / f"notify-{time.monotonic_ns()}"
        manager = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.addCleanup(manager.close)
        manager.bind(str(path))
        manager.settimeout(PATIENCE)
        environment = {**self.environment, "NOTIFY_SOCKET": str(path), "WATCHDOG_USEC": str(int((watchdog or 0) * 1e6))}
        with path.with_suffix(".log").open("w") as log:
            process = self.start(program, *arguments, environment=environment, stderr=log)
        process.log = path.with_suffix(".log").read_text
        self.assertEqual(manager.recv(256), b"READY=1")
        process.manager = manager
        if not watchdog:
            manager.close()  # a full queue would block the daemon
        return process

    def start_coordinator(self, *options):
        return self.start_daemon("ampelago-coordinator", "--state", "state", "--listen", self.address, *options)

    def start_worker(self, *options, islands=1):
        where = () if "--coordinator" in options else ("--coordinator", self.address)
        return self.start_daemon("ampelago-worker", "--islands", islands, *where, *options)

    def stop(self, *processes):
        """A clean exit is also where the sanitizers report."""
        for process in processes:
            process.terminate()
            self.assertEqual(process.wait(PATIENCE), 0, process.log())

    def json(self, *arguments, exits=0):
        return json.loads(self.ampelago(*arguments, "--json", exits=exits).stdout)

    def submit(self, problem, *options):
        return self.ampelago("submit", problem, *options).stdout.strip()

    def status_once(self, job, holds):
        """The job's status, as soon as this holds of it."""
        return self.eventually(lambda: holds(status := self.json("status", job)) and status)

    def connect(self, address=None, key=None, **options):
        context = zmq.Context()
        self.addCleanup(context.destroy, 0)
        dealer = context.socket(zmq.DEALER)
        self.addCleanup(dealer.close, 0)
        if key:
            secret = json.loads((self.folder / key).read_text())
            options.update(curve_serverkey=secret["coordinator_key"].encode(),
                           curve_publickey=secret["public_key"].encode(), curve_secretkey=secret["secret_key"].encode())
        for name, value in {"rcvtimeo": PATIENCE * 1000, **options}.items():
            setattr(dealer, name, value)
        dealer.connect(address or self.address)
        return dealer

    def ask(self, dealer, **message):
        dealer.send(msgpack.packb({"v": 1, **message}))
        return msgpack.unpackb(dealer.recv())
