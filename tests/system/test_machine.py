"""What needs root: a network that splits, and a disk that really fills. Both are made here, and removed again."""

import os
import subprocess
import urllib.request

from debian import unpack
from support import DEMO, PoolTest, free_port, rank


def run(line, *more):
    subprocess.run([*line.split(), *map(str, more)], check=True)


class Machine(PoolTest):
    def make_hosts(self):
        """Two network namespaces, joined by a cable."""
        hub, node = hosts = [f"ampelago-{name}-{os.getpid()}" for name in ("hub", "node")]
        for host in hosts:
            run("ip netns add", host)
            self.addCleanup(run, "ip netns delete", host)
        run(f"ip link add cable netns {hub} type veth peer name cable netns {node}")
        for number, host in enumerate(hosts, 1):
            run(f"ip -n {host} address add 192.0.2.{number}/24 dev cable")
            run(f"ip -n {host} link set cable up")
        return hosts

    def start_on(self, host, program, *arguments):
        return self.start_daemon("/bin/ip", "netns", "exec", host, self.programs / program, *arguments)

    def test_a_job_outlasts_a_partition_and_the_worker_comes_back(self):
        hub, node = self.make_hosts()
        tcp = "tcp://192.0.2.1:7420"
        self.ampelago("keys", "init", "keys")
        self.ampelago("keys", "add", "keys", "node", "--role", "worker", "--coordinator", tcp, "-o", "node.key")
        coordinator = self.start_on(hub, "ampelago-coordinator", "--state", "state", "--keys", "keys",
                                    "--listen", self.address, tcp)
        far = self.start_on(node, "ampelago-worker", "--key", "node.key", "--islands", 1)
        job = self.submit(DEMO, "--time", "1h", "--islands", 1)
        before = self.status_once(job, lambda status: status["totals"])
        near = self.start_worker()
        run(f"ip -n {node} link set cable down")
        self.eventually(lambda: "started an island" in near.log())
        self.eventually(lambda: "no answer from a coordinator" in far.log())
        self.stop(near)
        self.status_once(job, lambda status: status["state"] == "queued")
        run(f"ip -n {node} link set cable up")
        after = self.status_once(job, lambda status: status["state"] == "running")
        self.assertLessEqual(rank(after["totals"]), rank(before["totals"]))
        self.eventually(lambda: far.log().count("started an island") == 2)
        self.stop(far, coordinator)

    def test_a_full_disk_can_be_restarted_on_read_and_cleared(self):
        (self.folder / "state").mkdir()
        run("mount -t tmpfs -o size=1m tmpfs", self.folder / "state")
        self.addCleanup(run, "umount --lazy", self.folder / "state")
        coordinator, worker = self.start_coordinator(), self.start_worker()
        finished = [self.ampelago("submit", DEMO, "--iterations", 200, "--wait").stdout.strip() for _ in range(3)]
        self.stop(worker)
        while (attempt := self.ampelago("submit", DEMO, exits=(0, 1))).returncode == 0:
            pass
        self.assertIn("disk is full", attempt.stderr)
        subprocess.run(["dd", "if=/dev/zero", f"of={self.folder}/state/filler"], capture_output=True, check=False)
        jobs = self.json("jobs")
        coordinator.kill()
        coordinator.wait()
        coordinator = self.start_coordinator()
        self.assertEqual(self.json("jobs"), jobs)
        for job in finished:
            self.assertEqual(self.json("result", job)["status"], "complete")
            self.ampelago("forget", job)
        self.submit(DEMO)
        self.stop(coordinator)

    def test_prometheus_accepts_the_metrics(self):
        port = free_port()
        coordinator = self.start_coordinator("--http", port)
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(f"http://127.0.0.1:{port}/metrics") as reply:
            subprocess.run([unpack("prometheus") / "usr/bin/promtool", "check", "metrics"], input=reply.read(),
                           check=True)
        self.stop(coordinator)
