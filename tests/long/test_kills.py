"""kill -9 at random moments, while one client bids and another takes day after day to its gate."""
import collections
import concurrent.futures
import contextlib
import hashlib
import http.client
import json
import random
import sqlite3
import statistics
import time
import unittest
from datetime import date, timedelta

from example import NO_RATE_LIMIT, SEED
from harness import DaemonTest, tgcd, two_areas

KILLS = 2000
FIRST_DAY = date(2030, 7, 2)
PUBLISHED_ROUTES = ["result", "prices", "schedules", "settlement", "areas/S"]
CONNECTION_LOST = (ConnectionError, http.client.HTTPException)


class KillTest(DaemonTest):
    def setUp(self):
        # A small market, so that more of the kills fall near a commit than inside the solver.
        self.case = two_areas()
        self.case["contracts"] = [
            {"id": f"{year}-{month:02}", "line": "S-B", "month": f"{year}-{month:02}",
             "energy_mwh": 60000} for year in range(2030, 2042) for month in range(1, 13)]
        self.daemon = self.start(NO_RATE_LIMIT)
        self.daemon.put_standing(self.case)
        self.day, self.phase, self.serial = FIRST_DAY, "submitting", 0
        self.acknowledged = []  # of (path, document, receipt)
        self.last_floor = {}  # for each day, in S's last acknowledged bid
        self.closed = set()
        self.published = {}  # for each day, its publication as first seen

    def put(self, path, document):
        """False if the gate had closed."""
        reply = self.daemon.operator("PUT", path, document)
        if reply.status == 409 and reply.json["code"] == "gate_closed":
            return False
        self.assertIn(reply.status, (200, 201), reply.text)
        self.acknowledged.append((path, document, reply.json))
        return True

    def bid_again(self):
        """S's floor rises with each bid, so the frozen case shows which one it took."""
        self.serial += 1
        day, floor = self.day, self.serial / 1000
        bid = {**self.case["areas"][0]["bid"], "certificate_floor": floor}
        if self.put(f"/v1/days/{day}/bids/S", bid):
            self.last_floor[day] = floor
        time.sleep(0.005)

    def run_a_day(self):
        path = f"/v1/days/{self.day}"
        if self.daemon.get(path)["status"] == "open":
            self.phase = "submitting"
            for area in self.case["areas"]:
                self.put(f"{path}/forecasts/{area['id']}", area["forecast"])
                if area["id"] != "S":
                    self.put(f"{path}/bids/{area['id']}", area["bid"])
            if self.day not in self.last_floor:
                return
        self.phase = "clearing"
        self.daemon.ok("POST", f"{path}/clear")
        self.closed.add(self.day)
        self.published[self.day] = self.daemon.clear(self.day)["publication"]
        self.day += timedelta(days=1)

    def until_killed(self, action):
        with contextlib.suppress(*CONNECTION_LOST):
            while True:
                action()

    def work_until_killed(self, seconds):
        """Returns what the day was doing at the kill."""
        with concurrent.futures.ThreadPoolExecutor() as pool:
            clients = [pool.submit(self.until_killed, action)
                       for action in (self.bid_again, self.run_a_day)]
            time.sleep(seconds)
            phase = self.phase
            self.daemon.kill()
        for client in clients:
            client.result()
        return phase

    def check_writes(self, writes):
        for path, document, receipt in writes:
            reply = self.daemon.operator("GET", f"{path}?version={receipt['version']}")
            self.assertEqual(hashlib.sha256(reply.body).hexdigest(), receipt["sha256"], path)
            self.assertEqual(json.loads(reply.body), document)

    def check_whole_or_absent(self, day):
        """A clearing may end between two requests, so 404s may come first, but never after."""
        status = self.daemon.get(f"/v1/days/{day}")["status"]
        self.assertIn(status, ("clearing", "published") + (() if day in self.closed else ("open",)))
        found = [status == "published"]
        for route in PUBLISHED_ROUTES:
            reply = self.daemon.operator("GET", f"/v1/days/{day}/{route}")
            self.assertIn(reply.status, (200, 404))
            found.append(reply.status == 200)
        found.append(self.daemon.get(f"/v1/days/{day}")["status"] == "published")
        self.assertEqual(found, sorted(found), day)

    def check_published_once(self):
        scheduled_mwh = collections.Counter()
        for day, publication in self.published.items():
            self.check_whole_or_absent(day)
            self.assertEqual(self.daemon.get(f"/v1/days/{day}/revisions")["revisions"],
                             [publication])
            frozen = {area["id"]: area for area in self.daemon.get(f"/v1/days/{day}/case")["areas"]}
            self.assertGreaterEqual(frozen["S"]["bid"]["certificate_floor"], self.last_floor[day])
            for key, contract in self.daemon.get(f"/v1/days/{day}/result")["contracts"].items():
                scheduled_mwh[key] += sum(contract["mw"])
        for key, energy_mwh in scheduled_mwh.items():
            progress = self.daemon.get(f"/v1/contracts/{key}/progress")
            self.assertAlmostEqual(progress["delivered_mwh"], energy_mwh, delta=0.1)

    def finish_the_day(self):
        """Returns the seconds that it took."""
        started, day = time.monotonic(), self.day
        self.bid_again()
        while self.day == day:
            self.run_a_day()
        return time.monotonic() - started

    def test_nothing_acknowledged_is_lost_and_each_day_is_published_once(self):
        rng = random.Random(SEED)
        day_s = statistics.median(self.finish_the_day() for _ in range(5))
        phases = collections.Counter()
        for _ in range(KILLS):
            checked = len(self.acknowledged)
            phases[self.work_until_killed(rng.uniform(0, 2 * day_s))] += 1
            self.daemon.start()
            self.check_whole_or_absent(self.day)
            self.check_writes(self.acknowledged[checked:])
        self.finish_the_day()

        self.check_writes(self.acknowledged)
        self.check_published_once()
        self.daemon.stop()
        audit = tgcd("audit", "--db", self.daemon.db)
        self.assertEqual(audit.returncode, 0, audit.stdout + audit.stderr)
        with contextlib.closing(sqlite3.connect(self.daemon.db)) as database:
            self.assertEqual(database.execute("PRAGMA integrity_check").fetchall(), [("ok",)])
        print(f"\nseed {SEED}: kills by phase {dict(phases)}; {len(self.acknowledged)} "
              f"acknowledged writes kept; {len(self.published)} days published once")
        self.assertGreaterEqual(min(phases["submitting"], phases["clearing"]), KILLS / 40)
        self.assertGreaterEqual(len(self.published), KILLS / 10)


if __name__ == "__main__":
    unittest.main()
