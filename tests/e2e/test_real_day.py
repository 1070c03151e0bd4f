"""A real-sized day, from submission to published prices, by the daemon's own clock.

It is the example's, unless TGCD_CASE names another case file.
"""
import datetime
import json
import os
import pathlib

from harness import ROOT, DaemonTest, quote, tgcd

CASE_FILE = pathlib.Path(os.environ.get("TGCD_CASE", ROOT / "examples/four-provinces.json"))


class RealDay(DaemonTest):
    @classmethod
    def setUpClass(cls):
        cls.case = json.loads(CASE_FILE.read_text())
        cls.day = cls.case["date"]
        cls.eve = datetime.date.fromisoformat(cls.day) - datetime.timedelta(days=1)
        cls.expected = json.loads(tgcd("clear", CASE_FILE, check=True).stdout)

    def assert_clears_as_the_command_does(self, daemon):
        path = f"/v1/days/{self.day}"
        self.assertEqual(daemon.get(path)["status"], "open")
        daemon.set_time(f"{self.eve} 11:30")
        daemon.wait_for_status(self.day, "published")
        result = daemon.get(path + "/result")
        self.assertEqual(result, dict(self.expected, revision=1, carried_bids={}))
        for name, kind, series in (("prices", "areas", "energy_price"),
                                   ("prices", "areas", "certificate_price"),
                                   ("schedules", "lines", "flow_mw")):
            shown = daemon.request("GET", f"{path}/{name}").json[kind]
            self.assertEqual({key: shown[key][series] for key in shown},
                             {key: one[series] for key, one in result[kind].items()})
        for area, outcome in result["areas"].items():
            self.assertEqual(daemon.get(f"{path}/areas/{quote(area)}")["units"], outcome["units"])
        audit = tgcd("audit", "--db", daemon.db)
        self.assertEqual(audit.returncode, 0, audit.stderr)

    def test_as_a_whole_case(self):
        daemon = self.start(now=f"{self.eve} 09:00")
        daemon.put(f"/v1/days/{self.day}/case", CASE_FILE.read_bytes())
        self.assert_clears_as_the_command_does(daemon)

    def test_as_standing_data_bids_and_forecasts(self):
        daemon = self.start(now=f"{self.eve} 09:00")
        daemon.put_standing(self.case)
        daemon.put_inputs(self.case, self.day)
        self.assert_clears_as_the_command_does(daemon)
