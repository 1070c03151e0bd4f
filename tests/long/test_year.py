"""A year of a small market, with readings, corrections, closed months, kills and a bad clock.

The test keeps its own books. Each clock jump is of the system's clock, which the daemon must
distrust, or of the test clock, which it follows.
"""
import collections
import random
import re
import unittest
from datetime import date, timedelta

from example import NO_RATE_LIMIT, SEED
from harness import DaemonTest, tgcd, two_areas, wait_for
from mishaps import UnluckyDaemon

YEAR = [date(2031, 1, 1) + timedelta(days=number) for number in range(365)]
MONTHS = [f"2031-{month:02}" for month in range(1, 13)]
CONTRACT_MWH, CONTRACT_PRICE = 30000, 310
CLOSING_DAY = 5
HOUR = 3600


def month_of(day):
    return str(day)[:7]


class YearTest(DaemonTest):
    def setUp(self):
        self.rng = random.Random(SEED)
        self.case = two_areas()
        self.daemon = self.enterContext(UnluckyDaemon(NO_RATE_LIMIT, now="2030-12-31 08:00"))
        self.daemon.put_standing(self.case)
        self.receipts = {}  # the last for each path
        self.revisions = collections.Counter()
        self.metered_mwh = {}
        self.closed = {}  # each month's settlement, as it was first served
        self.events = collections.Counter()

    def happens(self, event, chance):
        drawn = self.rng.random() < chance
        self.events[event] += drawn
        return drawn

    def put(self, path, document):
        self.receipts[path] = self.daemon.put(path, document)

    def jump_briefly(self, day):
        daemon = self.daemon
        daemon.jump(self.rng.choice((32, 400, -8)) * HOUR)
        wait_for(lambda: daemon.metric("tgcd_clock_steady") == 0, "the alert")
        self.put(f"/v1/days/{day}/bids/S", self.case["areas"][0]["bid"])
        daemon.jump(0)
        wait_for(lambda: daemon.metric("tgcd_clock_steady") == 1, "a steady clock")
        self.assertEqual(daemon.get(f"/v1/days/{day}")["status"], "open")

    def run_day(self, day):
        daemon, eve = self.daemon, day - timedelta(days=1)
        daemon.set_time(f"{eve} 09:00")
        if day.day == 1:
            self.put("/v1/contracts/K", {"line": "S-B", "month": month_of(day),
                                         "energy_mwh": CONTRACT_MWH, "price": CONTRACT_PRICE})
        for area in self.case["areas"]:
            self.put(f"/v1/days/{day}/forecasts/{area['id']}",
                     {"load_mw": self.rng.randint(200, 450)})
            if day == YEAR[0] or not self.happens("kept bids", 0.1):
                self.put(f"/v1/days/{day}/bids/{area['id']}", area["bid"])
        if self.happens("brief jumps", 0.06):
            self.jump_briefly(day)
        daemon.set_time(f"{eve} 11:31")
        if self.happens("kills", 0.05):
            daemon.kill()
            daemon.start()
        self.assertEqual(daemon.get(f"/v1/days/{day}?wait=120")["status"], "published")
        self.revisions[day] = 1
        if self.happens("steps back", 0.04):
            daemon.set_time(f"{eve} 03:31")
            self.assert_refused(daemon.operator("PUT", f"/v1/days/{day}/bids/S", {}), 409,
                                "gate_closed")
            self.put("/v1/areas/S", {})

    def revisit_the_past(self, today):
        day = self.rng.choice(YEAR[:YEAR.index(today) + 1][-60:])
        if self.happens("readings", 0.4):
            self.metered_mwh[day] = self.rng.randint(800, 1100)
            self.put(f"/v1/contracts/K/deliveries/{day}", {"energy_mwh": self.metered_mwh[day]})
        if self.happens("corrections", 0.1):
            self.revisions[day] += 1
            status = self.daemon.ok("POST", f"/v1/days/{day}/revisions?wait=120", {
                "reason": "derated", "lines": {"S-B": {"max_mw": self.rng.randint(100, 199)}}})
            self.assertEqual(status["revision"], self.revisions[day])

    def owed_by_buyer_fen(self, day):
        """From the latest revision's schedule and prices, and from the test's own readings."""
        line = self.daemon.get(f"/v1/days/{day}/schedules")["lines"]["S-B"]
        prices = self.daemon.get(f"/v1/days/{day}/prices")["areas"]["S"]["energy_price"]
        spot = sum((green + other) * price
                   for green, other, price in zip(line["green_mw"], line["other_mw"], prices))
        contract_mwh = self.metered_mwh.get(day, sum(line["contract_mw"]))
        return round(100 * spot) + round(100 * contract_mwh * CONTRACT_PRICE)

    def close(self, month):
        """What all closed months make due is all that their days are worth by now."""
        settlement = self.closed[month] = self.daemon.ok("POST", f"/v1/months/{month}/close",
                                                         {"reason": "month end"})
        self.assertEqual(settlement["days"], [str(day) for day in YEAR if month_of(day) == month])
        self.events["adjustments"] += len(settlement["adjustments"])
        contract = settlement["contracts"]["K"]
        self.assertAlmostEqual(contract["delivered_mwh"],
                               settlement["lines"]["S-B"]["contract_mwh"], delta=0.01)
        self.assertAlmostEqual(contract["undelivered_mwh"],
                               max(0, CONTRACT_MWH - contract["delivered_mwh"]), delta=0.01)
        owed_fen = sum(self.owed_by_buyer_fen(day) for day in YEAR if month_of(day) in self.closed)
        for area, sign in ("S", 1), ("B", -1):
            self.assertEqual(sum(one["areas"][area]["due_fen"] for one in self.closed.values()),
                             sign * owed_fen, month)

    def check_the_record(self):
        daemon = self.daemon
        for day in YEAR:
            self.assertEqual(len(daemon.get(f"/v1/days/{day}/revisions")["revisions"]),
                             self.revisions[day])
        for path, receipt in self.receipts.items():
            self.assertEqual(daemon.get(f"{path}/versions?limit=1")["versions"][0]["proof"],
                             receipt["proof"])
        for month, settlement in self.closed.items():
            self.assertEqual(daemon.get(f"/v1/months/{month}/settlement"), settlement)
        key, = (one["key"] for one in daemon.get("/v1/keys")["keys"])
        audit = tgcd("audit", "--db", daemon.db, "--key", key)
        self.assertEqual(audit.returncode, 0, audit.stderr)
        self.assertIn(f"publications verified: {self.revisions.total()}", audit.stdout)
        # Setting the test clock can lose a second; the brief jumps must have left no trace.
        steps_s = map(int, re.findall(r"time ran backwards, by (\d+) s", audit.stdout))
        self.assertEqual([round(step_s / HOUR) for step_s in steps_s if step_s > 60],
                         self.events["steps back"] * [8])

    def test_nothing_is_lost_and_every_fen_is_booked_once(self):
        for day in YEAR:
            self.run_day(day)
            self.revisit_the_past(day)
            if day.day == CLOSING_DAY and day.month > 1:
                self.close(MONTHS[day.month - 2])
        self.daemon.set_time("2032-01-05 09:00")
        self.close(MONTHS[-1])
        self.check_the_record()
        print(f"\nseed {SEED}: 365 days and 12 closed months, with {dict(self.events)}")
        self.assertGreater(min(self.events.values()), 0)


if __name__ == "__main__":
    unittest.main()
