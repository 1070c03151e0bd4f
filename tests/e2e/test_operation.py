"""The daemon as a service: its settings, systemd's protocols, TLS, and what it serves of itself."""
import concurrent.futures
import contextlib
import datetime
import fcntl
import http.client
import os
import pathlib
import socket
import sqlite3
import ssl
import subprocess
import time

from harness import DAY, PATIENCE_S, ROOT, TGCD, Daemon, DaemonTest, tgcd, two_areas, wait_for

PATH = f"/v1/days/{DAY}"


class Operation(DaemonTest):
    def unstarted(self, **options):
        daemon = Daemon(**options)
        self.addCleanup(daemon.close)
        return daemon

    def test_a_reload_takes_a_good_file_and_keeps_the_old_settings_on_a_bad_one(self):
        daemon = self.start()
        windows = "; 交易中心\r\n[Market]\r\ntimezone = Europe/Berlin\r\n  gate_closure = 12:00:30\r\n"
        for encoding in "utf-16", "utf-8-sig", "gbk":
            self.assertTrue(daemon.reload(""))
            self.assertTrue(daemon.reload(windows.encode(encoding)))
            self.assertEqual(daemon.get(PATH)["gate_closure"], "2030-07-01T12:00:30+02:00")
        self.assertFalse(daemon.reload("[market]\ngate_closure = 10:00\ntimezone = Asia/Beijing\n"))
        self.assertIn("line 3: timezone", daemon.log)
        self.assertEqual(daemon.get(PATH)["gate_closure"], "2030-07-01T12:00:30+02:00")
        for command in ["check-config"], ["serve", "--db", daemon.folder / "other", "--config"]:
            refused = tgcd(*command, daemon.config)
            self.assertEqual(refused.returncode, 1)
            self.assertIn("line 3: timezone", refused.stderr)
        self.assertEqual(tgcd("check-config", ROOT / "etc/tgcd.conf").returncode, 0)

    def test_the_method_is_a_setting(self):
        daemon = self.start()
        for day, method in (DAY, "central"), ("2030-07-03", "iaoa"), ("2030-07-04", "fallback"):
            daemon.reload(f"[clearing]\nmethod = {method}\nthreads = 1\ngap = 0.001")
            daemon.put(f"/v1/days/{day}/case", two_areas(day))
            self.assertEqual(daemon.clear(day)["publication"]["method"], method)
        self.assertEqual(tgcd("audit", "--db", daemon.db).returncode, 0)

    def test_the_real_clock_closes_a_gate(self):
        daemon = self.start("[market]\ntimezone = UTC", now=None)
        gate = datetime.datetime.fromtimestamp(int(time.time()) + 2, datetime.timezone.utc)
        day = str(gate.date() + datetime.timedelta(days=1))
        daemon.reload(f"[market]\ntimezone = UTC\ngate_closure = {gate:%H:%M:%S}")
        daemon.put(f"/v1/days/{day}/case", two_areas(day))
        closed_at = daemon.wait_for_status(day, "published")["closed_at"]
        self.assertGreaterEqual(datetime.datetime.fromisoformat(closed_at), gate)

    def test_systemd_is_told_of_readiness_status_reloads_and_the_stop(self):
        daemon = self.unstarted()
        listener = self.enterContext(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
        listener.bind(str(daemon.folder / "notify"))
        listener.settimeout(PATIENCE_S)
        daemon.env.update(NOTIFY_SOCKET=listener.getsockname(), WATCHDOG_USEC="60000000")
        heard = []

        def listen():
            while "STOPPING=1" not in heard:
                heard.append(listener.recv(1000).decode())

        with concurrent.futures.ThreadPoolExecutor(1) as pool:
            pool.submit(listen)
            daemon.start()
            daemon.put(PATH + "/case", two_areas())
            daemon.clear(DAY)
            wait_for(lambda: f"last published: {DAY}" in str(heard))
            daemon.reload("")
            daemon.stop()
        self.assertGreater(heard.count("WATCHDOG=1"), 1)
        self.assertEqual([word for word in heard if not word.startswith(("STATUS", "WATCHDOG"))],
                         ["READY=1", "RELOADING=1", "READY=1", "STOPPING=1"])

    def test_a_passed_socket_outlives_the_daemon(self):
        listener = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        daemon = self.unstarted(stdin=listener)
        daemon.prefix = ["sh", "-c", 'LISTEN_PID=$$ LISTEN_FDS=1 exec "$@" 3<&0 </dev/null', "-"]
        for _ in range(2):
            early = http.client.HTTPConnection(*listener.getsockname(), timeout=PATIENCE_S)
            self.addCleanup(early.close)
            early.request("GET", "/healthz")
            daemon.start()
            self.assertEqual(early.getresponse().status, 200)
            daemon.stop()

    def make_key_pair(self, daemon, name=""):
        key, certificate = daemon.folder / f"key{name}.pem", daemon.folder / f"cert{name}.pem"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                        "ec_paramgen_curve:prime256v1", "-nodes", "-subj", "/CN=tgcd", "-addext",
                        "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate],
                       check=True, capture_output=True)
        return key, certificate

    def test_check_config_reads_standard_input_and_quotes_and_misses_no_setting(self):
        for text in ('gate_closure = "09:00" # early', "gate_closure = '09:00'",
                     "gate_closure = “09:00”", "gate_closure = 09:00 ; early"):
            checked = tgcd("check-config", "-", input=f"[market] ; when\n{text}\n")
            self.assertIn("T09:00:00+08:00", checked.stdout, checked.stderr)
        for text, fault in [("[market] gate_closure = 09:00", "line 1: has more after"),
                            ("[market][limits]", "line 1: has more after"),
                            ('[market]\ngate_closure = "09:00', "line 2: gate_closure"),
                            ('[clearing]\nprogram = "/no #such"', "cannot use /no #such:"),
                            (f"[server]\nsigning_key = {ROOT}/LICENSE", "signing_key: "),
                            ("[clearing]\ngap = 5%", "line 2: gap"),
                            ("[clearing]\ngap = nan", "line 2: gap")]:
            checked = tgcd("check-config", "-", input=text)
            self.assertEqual(checked.returncode, 1, text)
            self.assertIn(fault, checked.stderr)

    def test_check_config_tries_the_certificate_and_its_key(self):
        daemon = self.unstarted()
        key, certificate = self.make_key_pair(daemon)
        other_key = self.make_key_pair(daemon, "-other")[0]
        for pair, status, words in [((certificate, key), 0, ""), ((key, certificate), 1, "swapped"),
                                    ((certificate, other_key), 1, "matching pair")]:
            daemon.config.write_text("[server]\ntls_certificate = %s\ntls_key = %s" % pair)
            checked = tgcd("check-config", daemon.config)
            self.assertEqual(checked.returncode, status)
            self.assertIn(words, checked.stderr)

    def test_an_unfinished_tls_handshake_leaves_the_daemon_asleep(self):
        daemon = self.unstarted()
        key, certificate = self.make_key_pair(daemon)
        daemon.config.write_text(f"[server]\ntls_certificate = {certificate}\ntls_key = {key}")
        daemon.start()
        for start in b"", b"\x16\x03\x01":
            self.enterContext(socket.create_connection(("127.0.0.1", daemon.port))).sendall(start)

        def is_asleep():
            stat = pathlib.Path(f"/proc/{daemon.pid}/task/{daemon.pid}/stat").read_text()
            return stat.rsplit(")", 1)[1].split()[0] == "S"

        time.sleep(0.2)
        wait_for(lambda: all(time.sleep(0.01) or is_asleep() for _ in range(5)), "it to sleep")

    def test_tls(self):
        daemon = self.unstarted()
        key, certificate = self.make_key_pair(daemon)
        daemon.config.write_text(f"[server]\ntls_certificate = {key}\ntls_key = {key}")
        refused = tgcd("serve", "--db", daemon.db, "--listen", "127.0.0.1:0", "--config",
                       daemon.config)
        self.assertIn("cannot start HTTPS", refused.stderr)
        daemon.config.write_text(f"[server]\ntls_certificate = {certificate}\ntls_key = {key}")
        daemon.start()
        client = http.client.HTTPSConnection("127.0.0.1", daemon.port, timeout=PATIENCE_S,
                                             context=ssl.create_default_context(cafile=certificate))
        self.addCleanup(client.close)
        client.request("PUT", "/v1/rules", b"{}".ljust(200000),
                       {"Authorization": f"Bearer {daemon.token()}"})
        self.assertEqual(client.getresponse().status, 201)
        with self.assertRaises((OSError, http.client.HTTPException)):
            daemon.request("GET", "/healthz")

    def test_tokens_are_added_to_a_new_database_and_beside_a_busy_daemon(self):
        daemon = self.unstarted()
        daemon.token()
        self.assertEqual(os.stat(daemon.db).st_mode & 0o077, 0)
        daemon.start()
        with concurrent.futures.ThreadPoolExecutor(3) as pool:
            tokens = pool.map(daemon.token, "ABCDEF")
            for number in range(40):
                daemon.put(f"/v1/areas/{number}", {})
        for area, token in zip("ABCDEF", tokens):
            self.assertEqual(daemon.request("GET", "/v1/whoami", token=token).json["area"], area)
        self.assertEqual(tgcd("audit", "--db", daemon.db).returncode, 0)

    def test_closed_standard_streams_do_no_harm(self):
        daemon = self.start()
        taken = f"127.0.0.1:{daemon.port}"
        other = daemon.folder / "other.db"
        subprocess.run(["sh", "-c", 'exec "$@" >&- 2>&-', "-", TGCD, "serve", "--db", other,
                        "--listen", taken], timeout=PATIENCE_S)
        self.assertEqual(tgcd("audit", "--db", other).returncode, 0)

    def test_one_database_has_one_daemon(self):
        second = tgcd("serve", "--db", self.start().db, "--listen", "127.0.0.1:0")
        self.assertEqual(second.returncode, 1)
        self.assertIn("another daemon", second.stderr)

    def test_a_database_that_another_daemon_serves_is_not_migrated(self):
        folder = self.unstarted().folder
        first = (ROOT / "schema/001_initial.sql").read_text()
        first += f"; PRAGMA user_version = 1; PRAGMA application_id = {int.from_bytes(b'tgcd')}"
        for version, script in enumerate(["", first]):
            path = folder / f"{version}.db"
            with contextlib.closing(sqlite3.connect(path)) as database:
                database.executescript(script)
            with open(path, "r+b") as claim:
                fcntl.lockf(claim, fcntl.LOCK_EX, 1, 1)
                second = tgcd("serve", "--db", path, "--listen", "127.0.0.1:0")
            self.assertIn("another daemon", second.stderr)
            with contextlib.closing(sqlite3.connect(path)) as database:
                self.assertEqual(database.execute("PRAGMA user_version").fetchone(), (version,))

    def test_the_page_and_nothing_else_is_served_from_the_binary(self):
        daemon = self.start()
        for path, kind in ("/?lang=zh", "text/html"), ("/web/vendor/chart.js", "text/javascript"):
            page = daemon.request("GET", path)
            self.assertEqual((page.status, page.headers.get_content_type()), (200, kind))
            self.assertIn("default-src 'self';", page.headers["Content-Security-Policy"])
            self.assertNotIn("unsafe", page.headers["Content-Security-Policy"])
            unchanged = {"If-None-Match": page.headers["ETag"]}
            self.assertEqual(daemon.request("GET", path, headers=unchanged).status, 304)
            self.assertEqual(daemon.request("HEAD", path).headers["Content-Length"],
                             str(len(page.body)))
        for path in "/web/../api/openapi.json", "/web/%2e%2e/%2e%2e/schema/001_initial.sql":
            self.assertEqual(daemon.request("GET", path).status, 404)
