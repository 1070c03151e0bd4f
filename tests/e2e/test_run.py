"""`make run`, as a newcomer meets it."""
import contextlib
import json
import os
import re
import signal
import socket
import subprocess
import tempfile
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]


class RunTest(unittest.TestCase):
    def setUp(self):
        self.build = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.build / "tgcd").symlink_to(os.environ["TGCD"])

    @contextlib.contextmanager
    def make_run(self, port):
        """Gives what it printed while it serves, then presses Ctrl-C."""
        command = ["make", "run", "--old-file", self.build / "tgcd", f"BUILD={self.build}",
                   f"PORT={port}"]
        # Started in the background by a script, make would inherit a SIGINT that is ignored.
        with subprocess.Popen(["env", "--default-signal=INT", "MAKEFLAGS=", *command], cwd=CHECKOUT,
                              text=True, start_new_session=True, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT) as make:
            try:
                printed = ""
                while "Serving until Ctrl-C" not in printed:
                    line = make.stdout.readline()
                    self.assertNotEqual(line, "", printed)
                    printed += line
                yield printed
            finally:
                os.killpg(make.pid, signal.SIGINT)
            self.assertNotIn("Traceback", make.communicate(timeout=60)[0])
        with self.assertRaises(ProcessLookupError, msg="a process was left behind"):
            os.killpg(make.pid, 0)

    def shell(self, commands):
        script = 'curl() { command curl -sS --fail-with-body --noproxy "*" "$@"; }\n' + commands
        done = subprocess.run(["bash", "-e", "-c", script], cwd=CHECKOUT, capture_output=True,
                              encoding="utf-8")
        self.assertEqual(done.returncode, 0, done.stdout[-500:] + done.stderr)
        return done.stdout

    def test_it_prints_the_published_day_and_commands_that_work_twice_in_a_row(self):
        for _ in range(2):
            with self.make_run(0) as printed:
                commands = re.findall(r"^    .*", printed, re.M)
                self.assertGreaterEqual(sum("curl" in command for command in commands), 4)
                self.shell("\n".join(commands))

                prices = json.loads(self.shell(commands[0] + "/prices"))["areas"]
                rows = re.findall(r"^ \d\d:00 \|([^|]+)", printed, re.M)
                self.assertEqual(len(rows), 24)
                self.assertEqual(rows[19].split(),
                                 [f"{prices[area]['energy_price'][19]:.0f}" for area in "ABCD"])

    def test_it_moves_to_a_free_port(self):
        with socket.create_server(("127.0.0.1", 0)) as occupant:
            port = occupant.getsockname()[1]
            with self.make_run(port) as printed:
                self.assertIn(f"Port {port} is not free", printed)
                self.assertNotIn(f":{port}/", printed)
