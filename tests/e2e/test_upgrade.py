"""A database that release 1 wrote, against the replies that release 1 gave from it."""
import contextlib
import fcntl
import json
import shutil
import sqlite3
import struct

from harness import DAY, ROOT, Daemon, DaemonTest, tgcd

FOLDER = ROOT / "tests/data/release-1"
RECORD = json.loads((FOLDER / "replies.json").read_text(encoding="utf-8"))
OPEN_DAY = "2030-07-04"
TABLES = "audit_log", "submissions", "frozen_cases", "publications", "documents", "days", "tokens"


def query(path, sql):
    with contextlib.closing(sqlite3.connect(path)) as database:
        return database.execute(sql).fetchall()


def cut_to(old, new):
    """`new` without the fields that `old` lacks, and with the time that `old` was asked at."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {name: old[name] if name == "now" else cut_to(old[name], new[name])
                for name in old.keys() & new.keys()}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [cut_to(*pair) for pair in zip(old, new)]
    return new


class Upgrade(DaemonTest):
    def setUp(self):
        self.daemon = Daemon(now="2030-07-01 10:00")
        self.addCleanup(self.daemon.close)
        shutil.copy(FOLDER / "tgcd.db", self.daemon.db)
        self.daemon.tokens[("operator",)] = RECORD["tokens"]["operator"]

    def assert_audited(self, path, publications):
        audit = tgcd("audit", "--db", path, "--head", RECORD["head"])
        self.assertEqual(audit.returncode, 0, audit.stderr)
        self.assertIn(f"publications verified: {publications}", audit.stdout)

    def test_every_row_is_kept(self):
        before = {table: query(self.daemon.db, f"SELECT * FROM {table}") for table in TABLES}
        self.daemon.start().stop()
        self.assertEqual(query(self.daemon.db, "PRAGMA user_version"), [(2,)])
        self.assertEqual(query(self.daemon.db, "PRAGMA foreign_key_check"), [])
        for table, rows in before.items():
            after = query(self.daemon.db, f"SELECT * FROM {table}")
            self.assertEqual([row[:len(rows[0])] for row in after[:len(rows)]], rows, table)
        self.assert_audited(self.daemon.db, 3)

    def test_it_serves_what_it_served(self):
        daemon = self.daemon.start()
        for path, old in RECORD["replies"].items():
            with self.subTest(path):
                new = daemon.operator("GET", path).text
                if "revision=" in path or path.endswith("/case") or "/months/" in path:
                    self.assertEqual(new, old)
                else:
                    self.assertEqual(cut_to(json.loads(old), json.loads(new)), json.loads(old))
        whoami = {name: daemon.request("GET", "/v1/whoami", token=token).json.get("role")
                  for name, token in RECORD["tokens"].items()}
        self.assertEqual(whoami, {"operator": "operator", "S": "participant", "revoked": None})
        self.assertIn("before the daemon had a key",
                      daemon.request("GET", f"/v1/days/{DAY}/proof").json["detail"])

    def test_the_market_goes_on(self):
        daemon = self.daemon.start()
        daemon.clear(OPEN_DAY)
        case = daemon.get(f"/v1/days/{OPEN_DAY}/case")
        self.assertEqual(case["lines"][0]["initial_mw"], 250)
        self.assertEqual(case["contracts"][0]["delivered_mwh"],
                         json.loads(RECORD["replies"]["/v1/contracts/K/progress"])["delivered_mwh"])
        daemon.ok("POST", "/v1/days/2030-07-06/give-up", {"reason": "closed by mistake"})
        daemon.set_time("2030-08-01 09:00")
        closed = daemon.ok("POST", "/v1/months/2030-07/close", {"reason": "month end"})
        self.assertEqual(closed["days"], [DAY, "2030-07-03", OPEN_DAY])
        totals = closed["totals"]
        self.assertEqual(totals["payments_fen"], sum(totals[f"{item}_fen"] for item in (
            "energy", "certificates", "contracts", "tariffs", "penalties")))
        daemon.ok("POST", f"/v1/days/{DAY}/revisions?wait=120", {"reason": "once more"})
        self.assertEqual(daemon.request("GET", f"/v1/days/{DAY}/proof").json["revision"], 2)
        daemon.get(f"/v1/prices?from={DAY}&to={OPEN_DAY}")
        self.assert_audited(daemon.db, 5)

    def test_the_audit_and_a_backup_leave_it_as_it_is(self):
        backup = self.daemon.folder / "backup.db"
        self.assert_audited(self.daemon.db, 3)
        self.assertEqual(tgcd("backup", "--db", self.daemon.db, backup).returncode, 0)
        self.assert_audited(backup, 3)
        self.assertEqual(self.daemon.db.read_bytes(), (FOLDER / "tgcd.db").read_bytes())
        self.assertEqual(query(backup, "PRAGMA user_version"), [(1,)])

    def test_nothing_migrates_it_under_a_daemon_of_release_1(self):
        with open(self.daemon.db, "r+b") as claim:
            # Such a daemon holds this lock, on the file's second byte.
            fcntl.fcntl(claim, fcntl.F_OFD_SETLK, struct.pack("hhqqi", fcntl.F_WRLCK, 0, 1, 1, 0))
            token = tgcd("token", "add", "--role", "operator", "--db", self.daemon.db)
            second = tgcd("serve", "--db", self.daemon.db, "--listen", "127.0.0.1:0")
        self.assertIn("restart that daemon first", token.stderr)
        self.assertIn("another daemon", second.stderr)
        self.assertEqual(query(self.daemon.db, "PRAGMA user_version"), [(1,)])
