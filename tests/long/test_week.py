"""Seven days in a row through the daemon, each from where the last one ended, with look_ahead.

WEEK_CASE names the case file whose market is used; without it, one is generated.
"""
import json
import os
import pathlib
import time
import unittest
from datetime import date, timedelta

from example import NO_RATE_LIMIT, SEED
from harness import DaemonTest, tgcd

FIRST_DAY = date(2030, 7, 2)
DAYS = 7


def market():
    if path := os.environ.get("WEEK_CASE"):
        return json.loads(pathlib.Path(path).read_text(encoding="utf-8"))
    return json.loads(tgcd("generate", "--seed", SEED, "--parts", "all", check=True).stdout)


def moved_to_july(case):
    """Each contract has as much left for each day as it had in its own month."""
    own = date.fromisoformat(case["date"])
    days_left = sum((own + timedelta(days=n)).month == own.month for n in range(31))
    for contract in case.get("contracts", []):
        left_mwh = contract["energy_mwh"] - contract.get("delivered_mwh", 0)
        contract["energy_mwh"] += max(left_mwh, 0) * (30 / days_left - 1)
        contract["month"] = "2030-07"
    for area in case["areas"]:
        area["forecast"].pop("daily_mwh", None)
    return case


class WeekTest(DaemonTest):
    def setUp(self):
        self.case = moved_to_july(market())
        self.case.setdefault("rules", {})["look_ahead"] = True
        self.daemon = self.start(NO_RATE_LIMIT)
        self.daemon.put_standing(self.case)

    def publish(self, day):
        """After the first day the areas keep their bids, and so state no initial states."""
        kinds = ["forecast", "bid"] if day == FIRST_DAY else ["forecast"]
        self.daemon.put_inputs(self.case, day, kinds)
        self.daemon.set_time(f"{day - timedelta(days=1)} 11:30")
        while (status := self.daemon.get(f"/v1/days/{day}?wait=60"))["status"] == "clearing":
            continue
        self.assertEqual(status["status"], "published", f"{status}\n{self.daemon.log}")
        return self.daemon.get(f"/v1/days/{day}/result")

    def check_the_start(self, day, yesterday):
        for area in self.daemon.get(f"/v1/days/{day}/case")["areas"]:
            for unit in area["bid"].get("units", []):
                ended = yesterday["areas"][area["id"]]["units"][unit["id"]]
                self.assertEqual(unit["initial"]["on"], ended["on"][-1])

    def test_no_load_is_shed(self):
        lost_mwh, yesterday = {}, None
        for day in (FIRST_DAY + timedelta(days=number) for number in range(DAYS)):
            started = time.monotonic()
            result = self.publish(day)
            if yesterday is not None:
                self.check_the_start(day, yesterday)
            yesterday = result
            lost_mwh[str(day)] = sum(sum(area["lost_load_mw"]) for area in result["areas"].values()
                                     ) * result["period_minutes"] / 60
            print(f"\n{day}: {result['method']}, cost {result['cost']:.0f}, "
                  f"gap {result['gap']:.3%}, {lost_mwh[str(day)]:.3f} MWh shed, "
                  f"{time.monotonic() - started:.0f} s", end="", flush=True)
            self.assertIsNone(result.get("fallback_reason"))
        self.assertEqual({day: mwh for day, mwh in lost_mwh.items() if mwh > 0}, {})


if __name__ == "__main__":
    unittest.main()
