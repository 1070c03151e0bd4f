"""What a reply says about a failed write stays true after a crash."""
from failing_disk import FOR_GOOD, FailingDiskDaemon
from harness import DAY, DaemonTest, tgcd, two_areas

BID = f"/v1/days/{DAY}/bids/S"


class FailedSync(DaemonTest):
    def setUp(self):
        self.daemon = self.enterContext(FailingDiskDaemon())
        self.daemon.put_standing(two_areas())
        self.daemon.put(BID, {"certificate_floor": 1})

    def refusal(self, last_failing_sync):
        self.daemon.fail_calls(1, last_failing_sync, only_syncs=True)
        reply = self.daemon.operator("PUT", BID, {"certificate_floor": 2})
        return self.assert_refused(reply, 507, "storage_failed")["detail"]

    def floor_after_a_crash(self):
        self.assertTrue(self.daemon.crash())
        self.daemon.start()
        self.assertEqual(tgcd("audit", "--db", self.daemon.db).returncode, 0)
        return self.daemon.get(BID)["certificate_floor"]

    def test_a_bid_whose_sync_failed_is_not_there_after_a_restart(self):
        self.assertIn("nothing was stored", self.refusal(1))
        self.assertEqual(self.floor_after_a_crash(), 1)

    def test_while_no_sync_works_the_reply_promises_no_more_than_is_known(self):
        self.assertIn("may appear after a power failure", self.refusal(FOR_GOOD))
        self.assertEqual(self.floor_after_a_crash(), 1)

    def test_the_next_bid_is_stored_as_usual(self):
        self.refusal(1)
        self.assertEqual(self.daemon.put(BID, {"certificate_floor": 3})["version"], 2)
        self.assertEqual(self.floor_after_a_crash(), 3)
