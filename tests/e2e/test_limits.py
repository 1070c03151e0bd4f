"""The stated limits, and clients that are slow."""
import contextlib
import http.client
import select
import socket
import sqlite3

from harness import DAY, PATIENCE_S, DaemonTest, two_areas, wait_for

BID = f"/v1/days/{DAY}/bids/S"
MIB = 1 << 20


class Limits(DaemonTest):
    def begin(self, limits):
        self.daemon = self.start(f"[limits]\n{limits}")
        self.daemon.put_standing(two_areas())
        return self.daemon

    def connect(self, text=""):
        client = self.enterContext(socket.create_connection(("127.0.0.1", self.daemon.port),
                                                            PATIENCE_S))
        client.sendall(text.encode())
        return client

    def start_upload(self, area, size):
        """A connection on which the daemon has taken the head, and awaits the body."""
        client = self.connect(self.head(area, size, "Expect: 100-continue\r\n"))
        self.assertIn(b" 100 ", client.recv(100))
        return client

    def head(self, area, size, more=""):
        return (f"PUT /v1/days/{DAY}/bids/{area} HTTP/1.1\r\nHost: x\r\nContent-Length: {size}\r\n"
                f"Authorization: Bearer {self.daemon.token(area)}\r\n{more}\r\n")

    def status_on(self, client):
        with http.client.HTTPResponse(client) as response:
            response.begin()
            return response.status

    def test_a_large_body_gets_413_however_it_is_sent(self):
        daemon = self.begin("body_mib = 1")
        self.assertEqual(daemon.operator("PUT", BID, b"{}".ljust(MIB)).status, 201)
        self.assert_refused(daemon.operator("PUT", BID, b"{}".ljust(MIB + 1)), 413, "too_large")
        self.assert_refused(daemon.operator("PUT", BID, bytes(20 * MIB)), 413, "too_large")
        self.assert_refused(daemon.operator("PUT", BID, iter(3 * [bytes(MIB)])), 413, "too_large")
        self.assertEqual(self.status_on(self.connect(self.head("S", 1 << 40))), 413)
        self.assert_refused(daemon.request("PUT", BID, bytes(MIB)), 401, "unauthorized")

    def test_deep_nesting_and_great_counts_get_422(self):
        daemon = self.begin("")
        units = [{"id": str(n), "max_mw": 1, "price": 1} for n in range(50001)]
        for body, word in (('{"a":' + 100000 * "[", "32"),
                           ('{"a":[' + 2000001 * "0," + "0]}", "2000000"),
                           ({"units": units}, "50000")):
            problem = self.assert_refused(daemon.operator("PUT", BID, body), 422, "invalid_input")
            self.assertIn(word, problem["detail"].replace(",", ""))

    def test_far_days_are_limited_and_near_ones_still_open(self):
        daemon = self.begin("")
        daemon.stop()
        with contextlib.closing(sqlite3.connect(daemon.db)) as database, database:
            database.executemany("INSERT INTO days (day, status, failures) VALUES (?, 'open', 0)",
                                 [(f"{year}-01-01",) for year in range(3000, 3999)])
        daemon.start()
        far = [daemon.operator("PUT", f"/v1/days/{day}/bids/S", {}).status
               for day in ("2040-01-01", "2040-01-02", "2040-01-01", DAY)]
        self.assertEqual(far, [201, 422, 200, 201])

    def test_bodies_under_way_are_capped_and_small_ones_still_get_in(self):
        daemon = self.begin("body_mib = 1")
        uploads = [self.start_upload("S", MIB)]
        self.assertEqual(self.status_on(self.connect(self.head("S", MIB))), 429)
        uploads += [self.start_upload(area, MIB) for area in "BXY"]
        self.assert_refused(daemon.operator("PUT", BID, b"{}".ljust(MIB)), 429, "too_many_requests")
        self.assertEqual(daemon.operator("PUT", BID, {}).status, 201)
        uploads[0].close()
        wait_for(lambda: daemon.operator("PUT", BID, b"{}".ljust(MIB)).status == 200)

    def test_others_large_bodies_leave_each_token_a_share(self):
        daemon = self.begin("")
        for area in "BXYZ":
            self.start_upload(area, 32 * MIB)
        self.assertEqual(daemon.operator("PUT", BID, b"{}".ljust(2 * MIB)).status, 201)
        self.assertEqual(daemon.operator("PUT", BID, b"{}".ljust(3 * MIB)).status, 429)

    def test_large_replies_that_nobody_takes_are_capped_for_each_caller(self):
        daemon = self.begin("")
        units = [{"id": f"{n:0200}", "max_mw": 1, "price": 1} for n in range(40000)]
        daemon.put(BID, {"units": units})
        daemon.reload("[limits]\nbody_mib = 1")
        slow = self.connect(f"GET {BID} HTTP/1.1\r\nHost: x\r\n"
                            f"Authorization: Bearer {daemon.token('S')}\r\n\r\n")
        self.assertIn(b" 200 ", slow.recv(100))
        self.assertEqual(daemon.request("GET", BID, token=daemon.token("S")).status, 429)
        self.assertEqual(daemon.request("GET", "/v1/areas/S", token=daemon.token("S")).status, 200)
        self.assertEqual(daemon.operator("GET", BID).status, 200)
        slow.close()
        wait_for(lambda: daemon.request("GET", BID, token=daemon.token("S")).status == 200)

    def test_one_callers_flood_gets_429_and_costs_others_nothing(self):
        daemon = self.begin("")
        daemon.put_inputs(two_areas(), DAY)
        daemon.clear(DAY)
        prices = f"/v1/days/{DAY}/prices"
        daemon.reload("[limits]\nrequests_per_second = 1\nrequest_burst = 5")
        self.assertEqual(daemon.request("GET", prices).status, 200)
        for token in daemon.token("S"), None:
            def refused():
                reply = daemon.request("GET", "/v1/days", token=token)
                return reply.status != 200 and reply

            reply = wait_for(refused)
            self.assert_refused(reply, 429, "too_many_requests")
            self.assertEqual(reply.headers["Retry-After"], "1")
        self.assertEqual(daemon.request("GET", "/v1/days", token=daemon.token("B")).status, 200)
        for path in 10 * [prices, "/healthz"]:
            self.assertEqual(daemon.request("GET", path).status, 200)

    def test_idle_and_slow_clients_give_way(self):
        daemon = self.begin("connections = 16\nclient_timeout_seconds = 3600")
        upload = self.start_upload("S", 2)
        slow = [self.connect("GET /healthz HTTP/1.1\r\nX: " * (n % 2)) for n in range(200)]
        self.assertEqual(daemon.operator("PUT", f"/v1/days/{DAY}/bids/B", {}).status, 201)
        self.assertGreaterEqual(len(select.select(slow, [], [], 0)[0]), 200 - 16)
        upload.sendall(b"{}")
        self.assertEqual(self.status_on(upload), 201)

    def test_one_token_cannot_take_every_connection_and_a_full_house_says_so(self):
        daemon = self.begin("connections = 8\nclient_timeout_seconds = 3600")
        uploads = [self.start_upload(area, 2) for area in "SS"]
        self.assertEqual(self.status_on(self.connect(self.head("S", 2))), 429)
        uploads += [self.start_upload(area, 2) for area in "BBXXYY"]
        self.assert_refused(daemon.request("GET", "/healthz"), 429, "too_many_requests")
        uploads[0].close()
        wait_for(lambda: daemon.request("GET", "/healthz").status == 200)

    def test_a_trickle_does_not_outlive_the_timeout(self):
        daemon = self.begin("")
        head = self.head("S", MIB)
        daemon.reload("[limits]\nclient_timeout_seconds = 1")
        clients = [self.connect("GET /"), self.connect(head)]

        def cut_off(client):
            try:
                client.sendall(b"x")
                return select.select([client], [], [], 0.05)[0] and client.recv(1) == b""
            except ConnectionError:
                return True

        wait_for(lambda: all([cut_off(client) for client in clients]), "both to be cut off")
        self.assertEqual(daemon.get(BID + "/versions")["versions"], [])
