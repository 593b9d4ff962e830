"""The tutorial's commands, as they stand on its page."""

import os
import re
import shutil
import subprocess

from support import EXAMPLES, PATIENCE, SOURCE, EndToEnd


class Tutorial(EndToEnd):
    def test_its_commands_run_and_write_what_they_name(self):
        script = "".join(re.findall(r"```sh\n(.*?)```", (SOURCE / "docs" / "tutorial.md").read_text(), re.DOTALL))
        shutil.copytree(EXAMPLES, self.folder / "examples")
        self.environment["PATH"] = f"{self.programs}:{os.environ['PATH']}"
        done = subprocess.run(["sh", "-e", "-c", script], cwd=self.folder, capture_output=True, text=True, check=False,
                              env=self.environment, timeout=PATIENCE)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertNotIn("warning", done.stderr)
        written = set(re.findall(r"-o (\S+)", script))
        self.assertIn("plan.html", written)
        self.assertLessEqual(written, {path.name for path in self.folder.iterdir()})
        self.assertIn("Late order", (self.folder / "plan.html").read_text())
