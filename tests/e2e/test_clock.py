"""A system clock that jumps, a clock that is stepped back, a game that overruns, and a hang."""
import socket

from harness import DAY, PATIENCE_S, DaemonTest, tgcd, two_areas, wait_for
from mishaps import UnluckyDaemon

PATH = f"/v1/days/{DAY}"
HOUR = 3600


class Clock(DaemonTest):
    def begin(self, config=""):
        daemon = self.enterContext(UnluckyDaemon(config))
        daemon.put(PATH + "/case", two_areas())
        return daemon

    def test_a_brief_jump_closes_no_gate_and_raises_the_alarm(self):
        daemon = self.begin()
        daemon.jump(32 * HOUR)
        receipt = daemon.put(PATH + "/bids/S", {})
        self.assertLess(receipt["received_at"], "2030-07-01T10")
        wait_for(lambda: "the system clock has jumped 115200 s ahead" in daemon.log, "the alert")
        self.assertEqual(daemon.request("GET", "/healthz").json["status"], "degraded")
        self.assertEqual(daemon.metric("tgcd_clock_steady"), 0)
        daemon.jump(0)
        wait_for(lambda: daemon.metric("tgcd_clock_steady") == 1)
        self.assertEqual(daemon.metric("tgcd_clock_jumps_total"), 2)
        self.assertEqual(daemon.get(PATH)["status"], "open")

    def test_a_gate_that_falls_due_waits_until_the_clock_has_proved_steady(self):
        daemon = self.begin()
        daemon.jump(-8 * HOUR)
        daemon.set_time("2030-07-01 11:31")
        daemon.put("/v1/areas/spare", {})
        self.assertIsNone(daemon.get(PATH)["closed_at"])
        self.assertTrue(daemon.reload("[market]\nclock_steady_seconds = 1"))
        wait_for(lambda: daemon.get(PATH)["now"].startswith("2030-07-01T03"), "the new time")
        self.assertEqual(daemon.get(PATH)["status"], "open")
        daemon.jump(HOUR)
        self.assertGreater(daemon.wait_for_status(DAY, "published")["closed_at"], "2030-07-01T12")

    def test_the_test_clock_is_followed_at_once(self):
        daemon = self.begin()
        daemon.set_time("2030-07-01 11:31")
        daemon.wait_for_status(DAY, "published")
        self.assertEqual(daemon.metric("tgcd_clock_jumps_total"), 0)

    def test_a_step_back_neither_stalls_a_retry_nor_hides_lateness(self):
        daemon = self.begin("[clearing]\nprogram = /bin/false\nretry_seconds = 3600")
        daemon.set_time("2030-07-01 11:31")
        daemon.wait_for_status(DAY, "failed")
        daemon.set_time("2030-07-01 03:31")
        wait_for(lambda: daemon.get(PATH)["retry_at"].startswith("2030-07-01T04:3"), "the retry")
        wait_for(lambda: daemon.metric("tgcd_unpublished_seconds") >= 1, "the lateness")
        daemon.stop()
        daemon.set_time("2030-06-30 19:31")
        daemon.start()
        wait_for(lambda: (daemon.get(PATH)["retry_at"] or "").startswith("2030-06-30T20"))
        self.assertIn("behind the last entry of the audit log", daemon.log)

    def test_the_fallback_publishes_the_day_when_the_game_runs_out_of_time(self):
        daemon = self.begin()
        daemon.make_the_game_overrun()
        publication = daemon.clear(DAY)["publication"]
        self.assertEqual([publication[name] for name in ("method", "fallback_reason", "verified")],
                         ["fallback", "the game ran out of time", True])
        self.assertEqual(daemon.get(PATH + "/prices")["areas"]["B"]["energy_price"], 24 * [300])
        self.assertEqual(daemon.metric("tgcd_last_publication_fallback"), 1)
        self.assertEqual(tgcd("audit", "--db", daemon.db).returncode, 0)

    def test_a_hung_write_sets_the_watchdog_off_within_its_own_time(self):
        daemon = UnluckyDaemon()
        self.addCleanup(daemon.close)
        systemd = self.enterContext(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
        systemd.bind(str(daemon.folder / "notify"))
        systemd.settimeout(PATIENCE_S)
        daemon.token()
        daemon.env.update(NOTIFY_SOCKET=systemd.getsockname(), WATCHDOG_USEC="1000000")
        with daemon.start().writer_stalled():
            fed = 0
            while (heard := systemd.recv(1000)) != b"WATCHDOG=trigger" and fed < 100:
                fed += heard == b"WATCHDOG=1"
            systemd.close()
        self.assertEqual(heard, b"WATCHDOG=trigger")
        self.assertIn("has hung", daemon.log)
