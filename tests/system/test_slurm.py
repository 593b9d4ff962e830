"""The batch script on a real Slurm of two nodes, in a network namespace that is made for it."""

import json
import os
import subprocess

from city import write_city
from support import SOURCE, EndToEnd

SCRIPT = SOURCE / "packaging" / "ampelago.sbatch"
SETTINGS = """ClusterName=test
SlurmctldHost=localhost
SlurmUser=root
AuthInfo=socket={folder}/munge.socket,cred_expire=5
StateSaveLocation={folder}/controller
SlurmdSpoolDir={folder}/spool-%n
SlurmctldPidFile={folder}/controller.pid
SlurmdPidFile={folder}/%n.pid
SlurmctldLogFile={folder}/controller.log
SlurmdLogFile={folder}/%n.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
ReturnToService=2
SlurmdParameters=config_overrides
NodeName=one NodeHostname=localhost NodeAddr=127.0.0.1 Port=17001 CPUs=1
NodeName=two NodeHostname=localhost NodeAddr=127.0.0.1 Port=17002 CPUs=1
PartitionName=all Nodes=one,two Default=YES State=UP
"""


class Slurm(EndToEnd):
    def setUp(self):
        super().setUp()
        namespace = f"ampelago-slurm-{os.getpid()}"
        subprocess.run(["ip", "netns", "add", namespace], check=True)
        self.addCleanup(subprocess.run, ["ip", "netns", "delete", namespace], check=True)
        self.inside = ["ip", "netns", "exec", namespace, "unshare", "--uts",
                       "sh", "-c", 'echo localhost >/proc/sys/kernel/hostname && exec "$@"', "-"]
        self.environment.update(SLURM_CONF=f"{self.folder}/slurm.conf", PATH=f"{self.programs}:{os.environ['PATH']}")
        self.slurm("ip", "link", "set", "lo", "up")
        self.slurm("ip", "address", "add", "127.0.0.2/8", "dev", "lo")
        (self.folder / "slurm.conf").write_text(SETTINGS.format(folder=self.folder))
        (self.folder / "cgroup.conf").write_text("CgroupPlugin=cgroup/v1\nCgroupAutomount=no\n")
        (self.folder / "munge.key").write_bytes(os.urandom(128))
        self.daemon("munged", "--foreground", "--force", *(f"--{name}-file={self.folder}/munge.{name}" for name in
                                                           ("key", "pid", "seed")),
                    f"--socket={self.folder}/munge.socket")
        self.eventually((self.folder / "munge.socket").exists)
        self.daemon("slurmctld", "-D")
        for node in ("one", "two"):
            self.daemon("slurmd", "-D", "-N", node)
        self.eventually(lambda: self.slurm("sinfo", "-h", "-o", "%t %D", check=False) == "idle 2", pause=0.5)
        self.addCleanup(self.eventually, lambda: not self.slurm("squeue", "-h"), 0.5)
        self.addCleanup(self.slurm, "scancel", "--partition=all")
        write_city(self.folder / "a city.json", 2000)

    def daemon(self, *command):
        process = subprocess.Popen([*self.inside, *command], env=self.environment, stdout=subprocess.DEVNULL,
                                   stderr=subprocess.DEVNULL)
        self.addCleanup(process.wait)
        self.addCleanup(process.terminate)

    def slurm(self, *command, check=True):
        return subprocess.run([*self.inside, *map(str, command)], env=self.environment, cwd=self.folder, text=True,
                              capture_output=True, check=check).stdout.strip()

    def sbatch(self, *arguments):
        return self.slurm("sbatch", "--parsable", "--nodes=2", "--output=log", *arguments)

    def log(self):
        return (self.folder / "log").read_text() if (self.folder / "log").exists() else ""

    def outcome(self, job):
        self.eventually(lambda: not self.slurm("squeue", "-h", "-j", job), pause=0.5)
        return self.slurm("scontrol", "show", "job", job).split("ExitCode=")[1].split()[0]

    def test_two_nodes_solve_and_leave_only_the_plan(self):
        job = self.sbatch(SCRIPT, "a city.json", "a plan.json", "--time", "4s")
        self.assertEqual(self.outcome(job), "0:0", self.log())
        plan = self.checked("a city.json", "a plan.json")
        self.assertEqual(plan["status"], "complete")
        self.assertEqual(len({island["worker"] for island in plan["search"]["islands"]}), 2)
        self.assertEqual(list(self.folder.glob("*.pool")), [])
        self.assertEqual(self.outcome(self.sbatch(SCRIPT, "missing.json", "plan.json")), "2:0", self.log())

    def test_the_time_limit_gives_the_best_plan_and_a_requeue_goes_on(self):
        job = self.sbatch("--time=3", "--signal=B:USR1@170", SCRIPT, "a city.json", "plan.json", "--time", "1h")
        self.assertEqual(self.outcome(job), "0:0", self.log())
        before = self.checked("a city.json", "plan.json")
        self.assertEqual([path.name for path in self.folder.glob("*.pool/*")], ["state"])
        # Under the short limit the signal would be due at once, and could come before the script sets its trap.
        self.slurm("scontrol", "requeuehold", job)
        self.slurm("scontrol", "update", f"job={job}", "TimeLimit=10")
        self.slurm("scontrol", "release", job)
        self.eventually(lambda: "started an island" in self.log().partition("Resuming")[2], pause=0.5)
        (self.folder / "plan.json").unlink()
        self.slurm("scancel", job)
        self.outcome(job)
        after = json.loads((self.folder / "plan.json").read_text())
        self.assertGreater(after["search"]["seconds"], before["search"]["seconds"])
        self.assertLessEqual(after["totals"]["distance"], before["totals"]["distance"])
