"""`make install`: the files, the units and the man page, used from outside the checkout."""
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["TGCD"]).parent


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, check=True, **options)


def make(*arguments):
    """Installs the program under test as it is, without building."""
    run("make", "-C", CHECKOUT, "--old-file", BUILD / "tgcd", f"BUILD={BUILD}", *arguments,
        env={**os.environ, "MAKEFLAGS": ""})


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()}


class InstalledTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.prefix = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        make("install", f"PREFIX={cls.prefix}")
        cls.program = cls.prefix / "bin/tgcd"
        cls.units = cls.prefix / "lib/systemd/system"

    def test_it_clears_the_installed_example(self):
        result = run(self.program, "clear", "share/tgcd/examples/four-provinces.json",
                     cwd=self.prefix)
        self.assertIs(json.loads(result.stdout)["verified"], True)

    def test_the_unit_names_the_installed_program_and_settings(self):
        config = self.prefix / "etc/tgcd/tgcd.conf"
        self.assertIn(f"ExecStart={self.program} serve --config {config}\n",
                      (self.units / "tgcd.service").read_text())
        run(self.program, "check-config", config)

    def test_systemd_finds_nothing_to_say_of_the_units(self):
        verify = run("systemd-analyze", "verify", *self.units.iterdir(),
                     env={**os.environ, "MANPATH": str(self.prefix / "share/man")})
        self.assertEqual(verify.stdout + verify.stderr, "")

    def test_the_service_is_hardened(self):
        report = run("systemd-analyze", "security", "--offline=true", self.units / "tgcd.service")
        self.assertLessEqual(float(re.search(r"exposure level.*: ([\d.]+)", report.stdout)[1]), 2.0)

    def test_the_man_page_describes_every_command(self):
        page = run("man", "--warnings", "--local-file", self.prefix / "share/man/man1/tgcd.1",
                   env={**os.environ, "LC_ALL": "C.UTF-8", "MANWIDTH": "100"})
        self.assertEqual(page.stderr, "")
        self.assertNotRegex(page.stdout, "@[A-Z]+@")
        listed = re.findall(r"^  (\S+(?: \S+)?)", run(self.program, "--help").stdout, re.M)
        self.assertIn("token add", listed)
        for command in listed:
            self.assertIn(f"Usage: tgcd {command}", page.stdout)

    def test_the_package_has_the_programs_version(self):
        version = re.match(r"tgcd \((.+)\)", (CHECKOUT / "debian/changelog").read_text())[1]
        self.assertIn(version, run(self.program, "--version").stdout.split())


class StagedTest(unittest.TestCase):
    def setUp(self):
        self.stage = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="a stage ")))
        self.config = self.stage / "etc/tgcd/tgcd.conf"
        make("install", f"DESTDIR={self.stage}")

    def test_the_stage_is_not_named_in_what_is_installed(self):
        unit = (self.stage / "usr/local/lib/systemd/system/tgcd.service").read_text()
        self.assertIn("ExecStart=/usr/local/bin/tgcd serve --config /etc/tgcd/tgcd.conf\n", unit)

    def test_the_operators_settings_outlive_an_upgrade_and_removal(self):
        self.config.write_text("[market]\ngate_closure = 10:00\n")
        make("install", f"DESTDIR={self.stage}")
        make("uninstall", f"DESTDIR={self.stage}")
        self.assertEqual(files_under(self.stage), {"etc/tgcd/tgcd.conf"})
        self.assertIn("10:00", self.config.read_text())
