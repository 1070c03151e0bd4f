"""The commands of the operator's and the trader's guides, run as they stand on one market day."""
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

from harness import PATIENCE_S, ROOT, TGCD, DaemonTest


def commands(page, turning_heading):
    """A page's `sh` blocks before a heading, and after it."""
    before, after = (ROOT / "docs" / page).read_text().split(f"\n## {turning_heading}\n")
    return ["".join(re.findall(r"^```sh\n(.*?)^```", part, re.M | re.S))
            for part in (before, after)]


class GuidesTest(DaemonTest):
    def test_a_day_goes_as_the_guides_say(self):
        daemon = self.start(now=None)
        desk = shutil.copytree(ROOT / "examples", daemon.folder / "desk")
        set_up, clear = commands("operator-guide.md", "Clear the day")
        submit, read = commands("trader-guide.md", "Read the results")
        done = subprocess.run(
            ["bash", "-eux", "-o", "pipefail", "-c", set_up + submit + clear + read], cwd=desk,
            capture_output=True, encoding="utf-8", timeout=3 * PATIENCE_S,
            env={**os.environ, "PATH": f"{Path(TGCD).parent}:{os.environ['PATH']}", "no_proxy": "*",
                 "URL": daemon.url, "OPERATOR": daemon.token(), "TRADER": daemon.token("A")})
        self.assertEqual(done.returncode, 0, done.stdout[-1000:] + done.stderr[-1000:])

        mine = json.loads((desk / "my-day.json").read_text())
        self.assertEqual(mine["revision"], 2)
        self.assertEqual(mine["input"]["bid"]["certificate_floor"], 40)
        self.assertGreater(mine["settlement"]["sales"]["contracts_fen"], 0)
        self.assertIn('"delivered_mwh": 1980,', done.stdout)
        self.assertEqual(len((desk / "prices.csv").read_text().splitlines()), 1 + 4 * 24)
