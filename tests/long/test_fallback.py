"""With the game made to fail, the fallback publishes a national day within the default deadline.

FALLBACK_CASE names the case file; without it, one is generated.
"""
import json
import os
import pathlib
import time
import unittest

from example import SEED
from harness import DAY, DaemonTest, tgcd
from mishaps import UnluckyDaemon
from test_week import moved_to_july

NATIONAL = ("--areas", "31", "--units", "3365", "--period-minutes", "15")


def market():
    if path := os.environ.get("FALLBACK_CASE"):
        return json.loads(pathlib.Path(path).read_text(encoding="utf-8"))
    return json.loads(tgcd("generate", "--seed", SEED, *NATIONAL, check=True).stdout)


class FallbackTest(DaemonTest):
    def test_a_national_day_is_published_and_verified(self):
        daemon = self.enterContext(UnluckyDaemon())
        daemon.put(f"/v1/days/{DAY}/case", {**moved_to_july(market()), "date": DAY})
        daemon.make_the_game_overrun()
        started = time.monotonic()
        daemon.set_time("2030-07-01 11:30")
        while (day := daemon.get(f"/v1/days/{DAY}?wait=60"))["status"] in ("open", "clearing"):
            continue
        self.assertEqual(day["status"], "published", daemon.log)
        self.assertEqual([day["publication"][name] for name in ("method", "verified")],
                         ["fallback", True])
        print(f"\nproven gap {day['publication']['gap']:.2%}, {time.monotonic() - started:.0f} s")


if __name__ == "__main__":
    unittest.main()
