"""HTTP as proxies and other clients speak it, and uploads that are abandoned."""
import signal
import socket

from harness import DAY, DaemonTest, two_areas, wait_for
from mishaps import Sent, request_bytes, send

BID = f"/v1/days/{DAY}/bids/S"
MIB = 1 << 20


class Http(DaemonTest):
    def setUp(self):
        self.daemon = self.start("[limits]\nbody_mib = 1\nclient_timeout_seconds = 3600")
        self.daemon.put_standing(two_areas())
        self.etag = self.daemon.put(BID, {})["etag"]

    def ask(self, method, more, body=b"{}", target=BID):
        return send(self.daemon, method, target, body, self.daemon.token(), more).reply()

    def versions(self):
        return len(self.daemon.get(BID + "/versions?limit=1000")["versions"])

    def test_conditions_are_read_as_lists_and_only_strong_tags_allow_a_write(self):
        etag = self.etag
        for header, status in [
                ("If-None-Match: * ", 412), ("If-None-Match:\t*\t", 412),
                ('If-None-Match: "other"\r\nif-none-match: *', 412),
                (f"If-None-Match: W/{etag}", 412), ('If-None-Match: "other"', 200),
                (f"If-Match: W/{etag}", 412), (f'If-Match: "other", W/{etag} ', 412),
                ("If-Match: ", 412), ("If-Match: * ", 200), (f'If-Match: W/"other",{etag} ', 200),
                (f'If-Match: "other"\r\nIf-Match: {etag}', 200)]:
            with self.subTest(header):
                reply = self.ask("PUT", header + "\r\n", target=BID + "?dry_run=true")
                self.assertEqual(reply.status, status)
        self.assertEqual(self.ask("GET", f'If-None-Match: "other", W/{etag} \r\n', b"").status, 304)

    def test_a_target_may_be_absolute(self):
        for start in "http://market.example", "HTTPS://[::1]:8380":
            self.assertTrue(self.ask("PUT", "", target=f"{start}{BID}?dry_run=true").json["valid"])
            for page in "", "/", "?lang=zh":
                self.assertIn("<html", self.ask("GET", "", b"", start + page).text)

    def test_an_unknown_transfer_coding_is_refused_at_once(self):
        chunks = b"2\r\n{}\r\n0\r\n\r\n"
        for coding in "gzip, chunked", "identity", "chunked\r\nTransfer-Encoding: gzip":
            reply = self.ask("PUT", f"Transfer-Encoding: {coding}\r\n", chunks)
            self.assert_refused(reply, 501, "not_implemented")
        self.assertEqual(self.versions(), 1)
        self.assertEqual(self.ask("PUT", "Transfer-Encoding: Chunked\r\n", chunks).status, 200)

    def test_a_head_of_any_size_gets_a_reply_that_says_whether_it_was_stored(self):
        sizes = [*range(31000, 33500, 250), *range(63000, 66500, 100)]
        heads = [f"X: {size * 'x'}\r\n" for size in sizes]
        heads += [f"Cookie: a={size * 'x'}\r\n" for size in (15800, 16100, 31000, 32300)]
        heads += [count * "X: x\r\n" for count in (490, 510, *range(1000, 1100, 4))]
        statuses = [self.ask("PUT", head).status for head in heads]
        self.assertEqual((statuses[4], set(statuses)), (200, {200, 431}))
        for size in sizes:
            statuses.append(self.ask("PUT", "Transfer-Encoding: chunked\r\n",
                                     b"2\r\n{}\r\n0\r\nX: " + size * b"x" + b"\r\n\r\n").status)
        self.assertEqual(self.versions(), 1 + statuses.count(200))

    def test_a_cancelled_upload_gives_its_memory_back(self):
        daemon, whole = self.daemon, b"{}".ljust(MIB)
        upload = Sent(daemon, request_bytes("PUT", BID, whole, daemon.token())[:-100]).arrived()
        self.assertEqual(daemon.operator("PUT", BID, whole).status, 429)
        # The last bytes and the end of the connection reach the daemon together.
        daemon.process.send_signal(signal.SIGSTOP)
        upload.socket.sendall(b" ")
        upload.socket.close()
        daemon.process.send_signal(signal.SIGCONT)
        wait_for(lambda: daemon.operator("PUT", BID, whole).status == 200, "the memory")

    def test_an_upload_that_falls_silent_gives_its_memory_back(self):
        daemon, whole = self.daemon, b"{}".ljust(8 * MIB)
        daemon.reload("[limits]\nclient_timeout_seconds = 1")
        upload = Sent(daemon, request_bytes("PUT", BID, whole, daemon.token())[:-100])
        self.assertEqual(upload.socket.recv(1), b"")

    def test_a_client_that_closes_its_own_end_still_gets_its_reply(self):
        sent = send(self.daemon, "PUT", BID, b"{}".ljust(MIB), self.daemon.token())
        sent.socket.shutdown(socket.SHUT_WR)
        self.assertEqual(sent.reply().status, 200)
