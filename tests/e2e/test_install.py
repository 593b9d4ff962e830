"""`cmake --install` gives programs and units that work from their prefix."""

import subprocess

from support import BUILD, DEMO, EndToEnd


class Install(EndToEnd):
    def install(self):
        prefix = self.folder / "prefix"
        subprocess.run(["cmake", "--install", BUILD, "--prefix", prefix], check=True, capture_output=True)
        self.programs = prefix / "bin"
        return prefix

    def analyze(self, *arguments):
        verdict = subprocess.run(["systemd-analyze", *arguments], capture_output=True, text=True, check=False)
        self.assertEqual(verdict.returncode, 0, verdict.stdout + verdict.stderr)

    def test_an_installation_solves_merges_and_has_valid_sandboxed_units(self):
        prefix = self.install()
        self.assertEqual(sorted(path.name for path in self.programs.iterdir()),
                         ["ampelago", "ampelago-coordinator", "ampelago-worker"])
        self.assertTrue((prefix / "share" / "ampelago" / "schema" / "plan.schema.json").exists())
        self.assertGreater(self.solve(DEMO, iterations=500)["search"]["merges"]["count"], 0)
        units = sorted((prefix / "lib" / "systemd" / "system").iterdir())
        self.assertEqual([unit.name for unit in units],
                         ["ampelago-coordinator.service", "ampelago-pool.target", "ampelago-worker@.service"])
        self.analyze("verify", "--recursive-errors=no", *units)
        for service in units[::2]:
            self.analyze("security", "--offline=true", "--threshold=20", service)

        (prefix / "libexec" / "ampelago" / "ampelago-merge").unlink()
        self.assertIn("routes are not merged", self.ampelago("solve", DEMO, "--iterations", 500).stderr)

    def test_installing_again_keeps_the_configuration(self):
        config = self.install() / "etc" / "ampelago" / "worker.conf"
        config.write_text("islands = 3\n")
        self.install()
        self.assertEqual(config.read_text(), "islands = 3\n")

    def test_the_manual_and_the_completion_know_the_commands_and_options(self):
        share = self.install() / "share"
        self.assertIn(r"\-\-priority N", (share / "man" / "man1" / "ampelago.1").read_text())
        self.assertIn(r"\-\-max\-connections N", (share / "man" / "man8" / "ampelago-coordinator.8").read_text())
        script = '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _ampelago "$1" "${@: -1}" "${@: -2:1}"; ' \
                 'echo "${COMPREPLY[@]}"'
        for program, *words, expected in (("ampelago", "w", "workers watch wait"),
                                          ("ampelago", "submit", "--p", "--priority"),
                                          ("ampelago", "keys", "r", "revoke"),
                                          ("ampelago-worker", "--k", "--key")):
            found = subprocess.check_output(["bash", "-c", script, share / "bash-completion" / "completions" / program,
                                             self.programs / program, *words], text=True)
            self.assertEqual(found.strip(), expected)
