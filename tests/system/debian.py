"""Pieces of Debian for the system tests, fetched from this machine's own mirror once, and kept under build/."""

import hashlib
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from support import SOURCE

CACHE = SOURCE / "build" / "system"
SUITE = "bookworm"


def output(*command):
    return subprocess.check_output(command, text=True)


def cached(name, make):
    """`make` fills a folder, which counts only once it has succeeded."""
    folder, draft = CACHE / name, CACHE / f"{name}.draft"
    if not folder.exists():
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(parents=True)
        make(draft)
        draft.rename(folder)
    return folder


def unpack(package):
    """A package's files, without installing it."""
    def make(folder):
        with tempfile.TemporaryDirectory() as downloads:
            subprocess.run(["apt-get", "download", "-qq", "-o", "APT::Sandbox::User=root", package], cwd=downloads,
                           check=True)
            subprocess.run(["dpkg-deb", "-x", next(Path(downloads).iterdir()), folder], check=True)

    return cached(package, make)


def kernel():
    """This one needs no initrd on an NVMe drive."""
    image = re.search(r"Depends: (linux-image\S+)", output("apt-cache", "depends", "linux-image-cloud-amd64"))[1]
    return next((unpack(image) / "boot").glob("vmlinuz-*"))


def dependencies(deb):
    return [entry.split()[0] for entry in output("dpkg-deb", "-f", deb, "Depends").split(",")]


def root(packages):
    """A minimal system with these packages."""
    listed = ",".join(sorted(set(packages)))
    mirror = output("apt-get", "indextargets", "--format", "$(REPO_URI)", f"Codename: {SUITE}").split()[0]
    return cached("root-" + hashlib.sha256(listed.encode()).hexdigest()[:8], lambda folder: subprocess.run(
        ["debootstrap", "--variant=minbase", f"--include={listed}", SUITE, folder, mirror], check=True,
        stdout=subprocess.DEVNULL))
