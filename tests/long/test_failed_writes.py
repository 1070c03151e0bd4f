"""Fails the Nth write or sync of the database, for every N, and then kills the daemon.

What is stored after the restart must agree with what the reply said.
"""
import collections
import contextlib
import itertools
import shutil
import sqlite3
import unittest

from failing_disk import FOR_GOOD, FailingDiskDaemon
from harness import DAY, DaemonTest, tgcd, two_areas

PATH = f"/v1/days/{DAY}"
BID = {"units": [{"id": "cheap", "max_mw": 1000, "price": 301}]}
PUBLISHED_ROUTES = ["result", "prices", "schedules", "settlement", "areas/S", "proof"]


class FailedWrites(DaemonTest):
    def setUp(self):
        self.daemon = daemon = self.enterContext(FailingDiskDaemon())
        daemon.put_standing(two_areas())
        daemon.put_inputs(two_areas(), DAY)
        daemon.stop()
        self.pristine = daemon.db.read_bytes()

    def start_afresh(self, with_log):
        """With a write-ahead log that holds a commit, or with one whose header is yet to come."""
        for suffix in "-wal", "-shm":
            self.daemon.db.with_name("tgcd.db" + suffix).unlink(missing_ok=True)
        self.daemon.db.write_bytes(self.pristine)
        self.daemon.start()
        if with_log:
            self.daemon.put("/v1/rules", {})

    def sweep(self, act, check):
        """One call fails, or all from it on. Returns how often each status was given."""
        daemon, statuses = self.daemon, collections.Counter()
        for with_log, lasting in itertools.product((False, True), repeat=2):
            for call in itertools.count(1):
                self.start_afresh(with_log)
                daemon.fail_calls(call, FOR_GOOD if lasting else call)
                reply = act()
                struck = daemon.crash()
                with self.subTest(call=call, with_log=with_log, lasting=lasting, reply=reply.text):
                    check(reply, lasting)
                    audit = tgcd("audit", "--db", daemon.db)
                    self.assertEqual(audit.returncode, 0, audit.stderr)
                if daemon.process is not None:
                    daemon.kill()
                if not struck:
                    self.assertEqual(reply.status, 200)
                    break
                statuses[reply.status] += 1
        return statuses

    def recovered(self, sql):
        """Asks a copy, as the restarted daemon would go on with the day at once."""
        for suffix in "", "-wal":
            shutil.copy(f"{self.daemon.db}{suffix}", self.daemon.folder / f"copy.db{suffix}")
        with contextlib.closing(sqlite3.connect(self.daemon.folder / "copy.db")) as database:
            return database.execute(sql).fetchone()[0]

    def is_in_doubt(self, reply, lasting):
        doubt = "may appear" in reply.json.get("detail", "")
        self.assertTrue(lasting or not doubt, "one failed call leaves no doubt")
        return doubt

    def check_submission(self, reply, lasting):
        self.daemon.start()
        versions = self.daemon.get(PATH + "/bids/S/versions")["versions"]
        if reply.status == 200:
            self.assertEqual((versions[0], self.daemon.get(PATH + "/bids/S")), (reply.json, BID))
        else:
            self.assert_refused(reply, 507, "storage_failed")
            self.assertIn(len(versions), (1, 2) if self.is_in_doubt(reply, lasting) else (1,))
        self.assertEqual(self.daemon.put(PATH + "/bids/S", BID)["version"], len(versions) + 1)

    def check_publication(self, reply, lasting):
        status = self.recovered("SELECT status FROM days")
        if reply.status == 200:
            self.assertEqual(status, "published")
        elif reply.status == 202:
            # Such a reply says that the day goes on as soon as it can be stored.
            self.assertIn(status, ("clearing", "published"))
        else:
            self.assert_refused(reply, 507, "storage_failed")
            self.assertIn(status, ("open", "clearing") if self.is_in_doubt(reply, lasting)
                          else ("open",))
        self.daemon.start()
        if status == "open":
            self.daemon.clear(DAY)
        publication = self.daemon.get(PATH + "?wait=120")["publication"]
        self.assertEqual(self.daemon.get(PATH + "/revisions")["revisions"], [publication])
        if reply.status == 200:
            self.assertEqual(publication, reply.json["publication"])
        for route in PUBLISHED_ROUTES:
            self.daemon.get(f"{PATH}/{route}")

    def test_a_submission(self):
        statuses = self.sweep(lambda: self.daemon.operator("PUT", PATH + "/bids/S", BID),
                              self.check_submission)
        print(f"\nfailed writes of a submission, by the reply's status: {dict(statuses)}")
        self.assertGreater(statuses[507], 20)

    def test_a_publication(self):
        statuses = self.sweep(lambda: self.daemon.operator("POST", PATH + "/clear?wait=120"),
                              self.check_publication)
        print(f"\nfailed writes of a publication, by the reply's status: {dict(statuses)}")
        self.assertGreater(min(statuses[507], statuses[202]), 20)


if __name__ == "__main__":
    unittest.main()
