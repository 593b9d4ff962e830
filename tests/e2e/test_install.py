"""`cmake --install` gives programs and units that work from their prefix."""

import subprocess

from support import BUILD, DEMO, EndToEnd


class Install(EndToEnd):
    def test_an_installation_solves_merges_and_has_valid_units(self):
        prefix = self.folder / "prefix"
        subprocess.run(["cmake", "--install", BUILD, "--prefix", prefix], check=True, capture_output=True)
        self.programs = prefix / "bin"
        self.assertEqual(sorted(path.name for path in self.programs.iterdir()),
                         ["ampelago", "ampelago-coordinator", "ampelago-worker"])
        self.assertTrue((prefix / "share" / "ampelago" / "schema" / "plan.schema.json").exists())
        self.assertGreater(self.solve(DEMO, iterations=500)["search"]["merges"]["count"], 0)
        units = sorted((prefix / "lib" / "systemd" / "system").iterdir())
        self.assertEqual(len(units), 2)
        verdict = subprocess.run(["systemd-analyze", "verify", "--recursive-errors=no", *units],
                                 capture_output=True, text=True, check=False)
        self.assertEqual(verdict.returncode, 0, verdict.stderr)

        (prefix / "libexec" / "ampelago" / "ampelago-merge").unlink()
        self.assertIn("routes are not merged", self.ampelago("solve", DEMO, "--iterations", 500).stderr)
