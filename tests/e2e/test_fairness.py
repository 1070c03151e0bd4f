"""Who waits for whom: at the gate, behind costly requests, and when connections run short."""
import contextlib
import signal
import sqlite3
import time

from harness import DAY, DaemonTest, two_areas, wait_for
from mishaps import UnluckyDaemon, costly_body, send

PATH = f"/v1/days/{DAY}"


def bid(price):
    return {"units": [{"id": "unit", "max_mw": 1000, "price": price}]}


class Fairness(DaemonTest):
    def begin(self, config=""):
        self.daemon = daemon = self.enterContext(UnluckyDaemon(config))
        daemon.put_standing(two_areas())
        daemon.put_inputs(two_areas(), DAY)
        for area in "SB":
            daemon.token(area)
        daemon.token_for("operator", "--label", "second desk")
        return daemon

    def send_bid(self, area, body, query=""):
        return send(self.daemon, "PUT", f"{PATH}/bids/{area}{query}", body,
                    self.daemon.token(area)).arrived()

    def send_as_operator(self, *request):
        token = self.daemon.token_for("operator", "--label", "second desk")
        return send(self.daemon, *request, token=token).arrived()

    def frozen_case(self):
        self.daemon.wait_for_status(DAY, "published")
        case = self.daemon.get(PATH + "/case")
        return case, {area["id"]: area["bid"]["units"][0]["price"] for area in case["areas"]}

    def test_the_gate_waits_for_what_arrived_before_it_and_takes_nothing_later(self):
        daemon = self.begin()
        with daemon.writer_stalled():
            early = [self.send_bid("S", bid(price)) for price in (301, 302, 303)]
            daemon.set_time("2030-07-01 11:31")
            late = self.send_bid("B", bid(501))
            line = self.send_as_operator("PUT", "/v1/lines/S-B",
                                         {"from": "S", "to": "B", "max_mw": 7})
        receipts = [sent.reply().json for sent in early]
        self.assertEqual([receipt.get("version") for receipt in receipts], [2, 3, 4])
        self.assertLess(receipts[-1]["received_at"], "2030-07-01T11:30")
        self.assert_refused(late.reply(), 409, "gate_closed")
        self.assertEqual(line.reply().status, 200)
        case, prices = self.frozen_case()
        self.assertEqual((prices, case["lines"][0]["max_mw"]), ({"S": 303, "B": 500}, 1000))

    def test_a_bid_counts_from_its_arrival_though_the_daemon_reads_it_after_the_gate(self):
        daemon = self.begin()
        daemon.process.send_signal(signal.SIGSTOP)
        try:
            sent = send(daemon, "PUT", f"{PATH}/bids/S", bid(301), daemon.token("S"))
            time.sleep(1.1)
            daemon.set_time("2030-07-01 11:30")
        finally:
            daemon.process.send_signal(signal.SIGCONT)
        self.assertEqual(sent.reply().status, 200)
        self.assertEqual(self.frozen_case()[1]["S"], 301)

    def test_a_body_that_ends_after_the_gate_is_late_however_early_it_began(self):
        daemon = self.begin()
        upload = send(daemon, "PUT", f"{PATH}/bids/S", b"1\r\n{\r\n", daemon.token("S"),
                      "Transfer-Encoding: chunked\r\n").arrived()
        daemon.set_time("2030-07-01 11:31")
        self.assertEqual(self.frozen_case()[1]["S"], 300)
        upload.socket.sendall(b"1\r\n}\r\n0\r\n\r\n")
        self.assert_refused(upload.reply(), 409, "gate_closed")

    def test_closing_the_gate_by_hand_waits_for_earlier_bids(self):
        with self.begin().writer_stalled():
            early = [self.send_bid("S", bid(price)) for price in (301, 302, 303)]
            closing = self.send_as_operator("POST", PATH + "/clear")
        self.assertEqual([sent.reply().status for sent in early + [closing]], [200, 200, 200, 202])
        self.assertEqual(self.frozen_case()[1]["S"], 303)

    def test_a_costly_body_holds_up_nobody_else(self):
        daemon = self.begin()
        for query in "?dry_run=true", "":
            costly = self.send_bid("S", costly_body(), query)
            reply = daemon.request("PUT", f"{PATH}/bids/B?dry_run=true", bid(1), daemon.token("B"))
            self.assertEqual(daemon.operator("PUT", "/v1/rules?dry_run=true", {}).status, 200)
            self.assertEqual((reply.status, costly.is_answered()), (200, False))
            self.assertEqual(costly.reply().status, 422)

    def test_reads_and_dry_runs_do_not_wait_for_the_writer(self):
        daemon = self.begin()
        with daemon.writer_stalled():
            for path in PATH, "/v1/days", "/v1/rules", "/metrics":
                self.assertEqual(daemon.request("GET", path).status, 200)
            self.assertEqual(daemon.get(PATH + "/case")["date"], DAY)
            self.assertEqual(self.send_bid("S", bid(1), "?dry_run=true").reply().status, 200)

    def test_anonymous_callers_leave_room_for_bidders_and_waiters_for_readers(self):
        daemon = self.begin("[limits]\nconnections = 32")
        waiters = [send(daemon, "GET", PATH + "?wait=3600").arrived() for _ in range(40)]
        refused = [sent.reply().status for sent in waiters if sent.is_answered()]
        self.assertEqual(refused, 23 * [429])
        self.assertEqual(self.send_bid("S", bid(301)).reply().status, 200)
        for path in "/healthz", "/v1/days":
            self.assertEqual(daemon.request("GET", path).status, 200)
        for sent in waiters[:10]:
            sent.socket.close()
        wait_for(lambda: daemon.request("GET", PATH + "?wait=1").status == 200, "their places")
        daemon.clear(DAY)
        self.assertEqual({sent.reply().json["status"] for sent in waiters[10:17]}, {"published"})

    def test_readers_that_pile_up_leave_room_for_bidders(self):
        daemon = self.begin("[limits]\nconnections = 16")
        with daemon.writer_stalled():
            for year in range(2031, 2071):
                send(daemon, "GET", f"/v1/days/{year}-01-01").arrived().socket.close()
            self.assertEqual(daemon.request("GET", "/healthz").status, 200)
            sent = self.send_bid("S", bid(301))
        self.assertEqual(sent.reply().status, 200)

    def test_a_stop_answers_those_who_wait(self):
        daemon = self.begin()
        waiter = send(daemon, "GET", PATH + "?wait=3600").arrived()
        daemon.get(PATH)
        daemon.stop()
        self.assertIn(waiter.reply().status, (200, 503))

    def test_a_locked_database_is_reported_and_refuses_writes_clearly(self):
        daemon = self.begin()
        with contextlib.closing(sqlite3.connect(daemon.db, timeout=60)) as other:
            other.execute("BEGIN IMMEDIATE")
            refused = self.send_bid("S", bid(301)).reply()
            self.assertIn("locked", self.assert_refused(refused, 503, "database_locked")["detail"])
            self.assertIn("Retry-After", refused.headers)
            health = daemon.request("GET", "/healthz").json
            self.assertEqual(health["status"], "degraded")
            self.assertIn("locked", health["reason"])
            self.assertEqual(daemon.metric("tgcd_storage_ok"), 0)
        wait_for(lambda: daemon.request("GET", "/healthz").json == {"status": "ok"})
        self.assertEqual(self.send_bid("S", bid(302)).reply().json["version"], 2)
