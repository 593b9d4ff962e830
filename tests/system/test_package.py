"""The Debian package under a real systemd, in QEMU without a network. guest.sh has the steps."""

import shutil
import subprocess
from pathlib import Path

import debian
from support import SOURCE, EndToEnd

UNIT = """[Unit]
After=multi-user.target
SuccessAction=poweroff
FailureAction=poweroff
[Service]
Type=exec
ExecStart=/bin/bash /root/guest.sh
StandardOutput=tty
TTYPath=/dev/ttyS0
"""


class Package(EndToEnd):
    def make_disk(self):
        deb = next((SOURCE / "build").glob("ampelago_*.deb"))
        root, disk = self.folder / "root", self.folder / "disk"
        base = debian.root(["systemd", "systemd-sysv", "dbus", "jq", "sqlite3", *debian.dependencies(deb)])
        subprocess.run(["cp", "-a", base, root], check=True)
        shutil.copy(deb, root / "root")
        shutil.copy(Path(__file__).with_name("guest.sh"), root / "root")
        units = root / "etc/systemd/system"
        (units / "guest.service").write_text(UNIT)
        (units / "multi-user.target.wants/guest.service").symlink_to("../guest.service")
        (units / "serial-getty@ttyS0.service").symlink_to("/dev/null")
        (root / "etc/hostname").write_text("guest\n")
        subprocess.run(["mke2fs", "-q", "-t", "ext4", "-d", root, disk, "1G"], check=True, stdout=subprocess.DEVNULL)
        return disk

    def test_install_submit_kill_watchdog_join_reboot_and_resume(self):
        console = self.folder / "console"
        subprocess.run(["qemu-system-x86_64", "-m", "768", "-smp", "2", "-display", "none", "-nic", "none",
                        "-serial", f"file:{console}", "-kernel", debian.kernel(),
                        "-append", "root=/dev/nvme0n1 rw console=ttyS0 quiet panic=-1",
                        "-drive", f"file={self.make_disk()},format=raw,if=none,id=disk",
                        "-device", "nvme,drive=disk,serial=1"], check=True, timeout=1200)
        text = console.read_text(errors="replace")
        print("\n" + "\n".join(line for line in text.splitlines() if line.startswith("ok: ")))
        self.assertTrue("ok: all" in text, text[-8000:])
