"""Submits a problem to an Ampelago pool, waits for it, and prints the plan. It follows the protocol page alone.

Needs python3-zmq and python3-msgpack.
"""

import argparse
import json
import sys
import time
import uuid
from pathlib import Path
from typing import Any

import msgpack  # type: ignore[import]
import zmq

ATTEMPTS = 10
ANSWER_MILLISECONDS = 3000


class Pool:
    def __init__(self, address: str, key_file: Path | None) -> None:
        self.socket = zmq.Context.instance().socket(zmq.DEALER)
        self.socket.linger = 0
        self.request = 0
        if key_file:
            key = json.loads(key_file.read_text())
            self.socket.curve_serverkey = key["coordinator_key"].encode()
            self.socket.curve_publickey = key["public_key"].encode()
            self.socket.curve_secretkey = key["secret_key"].encode()
        self.socket.connect(address)

    def ask(self, kind: str, **keys: Any) -> dict[str, Any]:
        """Any message may be lost or late, so this sends again, and passes over replies to earlier requests."""
        self.request += 1
        for _ in range(ATTEMPTS):
            if self.socket.poll(ANSWER_MILLISECONDS, zmq.POLLOUT):
                self.socket.send(msgpack.packb({"v": 1, "type": kind, "request": self.request, **keys}))
            while self.socket.poll(ANSWER_MILLISECONDS):
                reply: dict[str, Any] = msgpack.unpackb(self.socket.recv())
                if reply.get("request") != self.request:
                    continue
                if reply["type"] == "error":
                    sys.exit(f"{reply['code']}: {reply['text']}")
                return reply
        sys.exit("no answer; check the address and the key")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", type=Path)
    parser.add_argument("--coordinator", default="ipc:///run/ampelago/coordinator.sock")
    parser.add_argument("--key", type=Path, help="for tcp://")
    parser.add_argument("--seconds", type=float, default=10)
    arguments = parser.parse_args()

    pool = Pool(arguments.coordinator, arguments.key)
    job = pool.ask("submit", problem=arguments.problem.read_text(encoding="utf-8-sig"), token=str(uuid.uuid4()),
                   budget={"seconds": arguments.seconds})
    while job["state"] in ("queued", "running"):
        time.sleep(0.2)
        job = pool.ask("status", job=job["job"])
    if job["state"] != "done":
        sys.exit(f"job {job['job']}: {job['state']} {job.get('reason', '')}")
    sys.stdout.buffer.write(pool.ask("result", job=job["job"])["plan"])


if __name__ == "__main__":
    main()
