"""CURVE keys, roles and revocation."""

import stat
import subprocess
import sys

from support import EXAMPLES, PATIENCE, SMALL, PoolTest, free_tcp_address


class Keys(PoolTest):
    def setUp(self):
        super().setUp()
        self.tcp = free_tcp_address()
        self.ampelago("keys", "init", "keys")

    def add(self, name, role, *options, folder="keys"):
        self.ampelago("keys", "add", folder, name, "--role", role, "-o", f"{name}.key", *options)
        return "--coordinator", self.tcp, "--key", f"{name}.key"

    def test_keys_are_private_and_never_replaced(self):
        self.add("node", "worker")
        files = [self.folder / "node.key", *(self.folder / "keys").iterdir()]
        before = [path.read_bytes() for path in files]
        self.assertEqual([stat.S_IMODE(path.stat().st_mode) for path in files], [0o600] * 3)
        for words, message in ((("init", "keys"), "is there already"),
                               (("add", "keys", "node", "--role", "client", "-o", "other.key"), "already"),
                               (("add", "keys", "other", "--role", "client", "-o", "node.key"), "is there already"),
                               (("add", "keys", "../up", "--role", "client", "-o", "other.key"), "cannot name a key"),
                               (("add", "none", "other", "--role", "client", "-o", "other.key"), "keys init none"),
                               (("revoke", "keys", "nobody"), "there is no key")):
            self.assertIn(message, self.ampelago("keys", *words, exits=2).stderr)
        self.assertEqual([path.read_bytes() for path in files], before)
        self.assertEqual([(key["name"], key["role"]) for key in self.json("keys", "list", "keys")],
                         [("node", "worker")])

    def test_each_role_does_its_own_work_only(self):
        as_worker, as_client = self.add("node", "worker"), self.add("desk", "client")
        coordinator, worker = self.start_coordinator(self.tcp, "--keys", "keys"), self.start_worker(*as_worker)
        subprocess.run([sys.executable, EXAMPLES / "client.py", SMALL, *as_client, "--seconds", "0.2"], check=True,
                       cwd=self.folder, stdout=subprocess.DEVNULL, timeout=PATIENCE)
        job = self.submit(SMALL, "--time", "1h", *as_client)
        self.assertIn("a worker's key does not allow", self.ampelago("cancel", job, *as_worker, exits=1).stderr)
        self.assertEqual(self.ask(self.connect(self.tcp, "node.key"), type="cancel", job=job)["code"], "denied")
        impostor = self.start_worker(*as_client)
        self.eventually(lambda: "a client's key does not allow" in impostor.log())
        self.assertEqual([entry["key"] for entry in self.json("workers", *as_client)], ["node"])
        self.assertEqual(self.json("status", job)["state"], "running")
        self.stop(impostor, worker, coordinator)

    def test_an_unknown_key_or_none_gets_nothing(self):
        as_stranger = self.add("stranger", "client")
        self.ampelago("keys", "revoke", "keys", "stranger")
        self.ampelago("keys", "init", "others")
        as_neighbour = self.add("neighbour", "client", folder="others")
        coordinator = self.start_coordinator(self.tcp, "--keys", "keys")
        attempts = [(self.start("ampelago", "submit", SMALL, *options), message) for options, message in (
            (as_stranger, "does not allow this key"), (as_neighbour, "the one that this key came from"),
            (("--coordinator", self.tcp, "--insecure"), "give --key"))]
        for attempt, message in attempts:
            self.assertIn(message, attempt.stderr.read())
            self.assertEqual(attempt.wait(), 1)
        self.assertEqual(self.json("jobs"), [])
        self.assertIn("its key is not allowed", coordinator.log())
        self.stop(coordinator)

    def test_a_revoked_key_stops_peers_that_are_connected(self):
        as_worker, _ = self.add("node", "worker"), self.add("desk", "client")
        coordinator, worker = self.start_coordinator(self.tcp, "--keys", "keys"), self.start_worker(*as_worker)
        desk = self.connect(self.tcp, "desk.key")
        job = self.ask(desk, type="submit", problem=SMALL.read_text(), budget={"seconds": 3600})["job"]
        self.status_once(job, lambda status: status["state"] == "running")
        self.ampelago("keys", "revoke", "keys", "desk")
        self.ampelago("keys", "revoke", "keys", "node")
        self.eventually(lambda: self.json("workers") == [] and "this key is revoked" in worker.log())
        self.assertEqual(self.ask(desk, type="cancel", job=job)["code"], "denied")
        self.assertEqual(self.json("status", job)["state"], "queued")
        self.stop(worker, coordinator)

    def test_a_port_on_demand_opens_with_the_first_key_which_carries_the_address(self):
        coordinator = self.start_coordinator("--keys", "keys", "--listen-on-demand", self.tcp)
        self.assertNotIn(self.tcp, coordinator.log())
        self.add("node", "worker", "--coordinator", self.tcp)
        worker = self.start_daemon("ampelago-worker", "--key", "node.key")
        self.eventually(lambda: [entry["key"] for entry in self.json("workers")] == ["node"])
        self.assertEqual(stat.S_IMODE((self.folder / "socket").stat().st_mode), 0o660)
        self.stop(worker, coordinator)
