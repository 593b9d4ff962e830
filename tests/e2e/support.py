"""What the end-to-end tests share: the built programs, scratch folders, and daemons that stop by themselves."""

import json
import os
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("AMPELAGO_BUILD", SOURCE / "build" / "release"))
BENCHMARKS = Path(os.environ.get("AMPELAGO_BENCHMARKS", SOURCE.parent / "shared" / "benchmarks"))
FIXTURES = SOURCE / "tests" / "fixtures"
EXAMPLES = SOURCE / "examples"
DEMO = EXAMPLES / "demo.json"
PATIENCE = 120


def free_tcp_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


class EndToEnd(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.programs = BUILD / "bin"
        self.environment = {**os.environ, "AMPELAGO_COORDINATOR": f"ipc://{self.folder}/socket"}
        self.environment.pop("NOTIFY_SOCKET", None)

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

    def start_daemon(self, program, *arguments):
        """Starts it as systemd would, and waits for it to say that it is ready."""
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
            path = self.folder / f"notify-{time.monotonic_ns()}"
            manager.bind(str(path))
            manager.settimeout(PATIENCE)
            process = self.start(program, *arguments, environment={**self.environment, "NOTIFY_SOCKET": str(path)})
            self.assertEqual(manager.recv(256), b"READY=1")
        return process

    def start_coordinator(self, *addresses):
        return self.start_daemon("ampelago-coordinator", "--state", "state", "--insecure", "--listen",
                                 self.environment["AMPELAGO_COORDINATOR"], *addresses)

    def start_worker(self, islands=1, address=None):
        return self.start_daemon("ampelago-worker", "--islands", islands, "--insecure", "--coordinator",
                                 address or self.environment["AMPELAGO_COORDINATOR"])

    def stop(self, process):
        """A clean exit is also where the sanitizers report."""
        process.terminate()
        _, log = process.communicate(timeout=PATIENCE)
        self.assertEqual(process.returncode, 0, log)
        return log

    def eventually(self, probe):
        deadline = time.monotonic() + PATIENCE
        while not (found := probe()):
            self.assertLess(time.monotonic(), deadline, "it did not happen")
            time.sleep(0.05)
        return found
