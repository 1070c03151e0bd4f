"""The auditor against altered rows, and backups."""
import contextlib
import hashlib
import shutil
import sqlite3
import unittest

from harness import DAY, Daemon, tgcd, two_areas

RAISE_FLOW = """UPDATE documents SET body = replace(body, '"flow_mw":[400', '"flow_mw":[900')
                WHERE name = 'result'"""


def rewrite_history(database):
    """What a forger who has the file would do: recompute every hash, by the documented recipe."""
    def sha256(text):
        return hashlib.sha256(text.encode()).hexdigest()

    for old, body in database.execute("SELECT sha256, body FROM documents").fetchall():
        database.execute("UPDATE documents SET sha256 = ? WHERE sha256 = ?", (sha256(body), old))
        database.execute("UPDATE audit_log SET detail = replace(detail, ?, ?)", (old, sha256(body)))
    previous = 64 * "0"
    for row in database.execute("SELECT sequence, at, actor, action, detail FROM audit_log "
                                "ORDER BY sequence").fetchall():
        previous = sha256("\n".join([previous, *map(str, row)]))
        database.execute("UPDATE audit_log SET hash = ? WHERE sequence = ?", (previous, row[0]))


class Audit(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.daemon = daemon = cls.enterClassContext(Daemon())
        daemon.put_standing(two_areas())
        daemon.put_inputs(two_areas(), DAY)
        daemon.token("S")
        daemon.clear(DAY)
        cls.backup = daemon.folder / "backup.db"
        made = tgcd("backup", "--db", daemon.db, cls.backup)
        assert made.returncode == 0, made.stderr
        cls.head = daemon.get("/v1/audit?limit=1")["entries"][0]["hash"]

    def audit_after(self, sql, *options, forge=False):
        copy = shutil.copy(self.backup, self.daemon.folder / "altered.db")
        with contextlib.closing(sqlite3.connect(copy)) as database, database:
            for name, in database.execute(
                    "SELECT name FROM sqlite_schema WHERE type = 'trigger'").fetchall():
                database.execute(f"DROP TRIGGER {name}")
            database.executescript(sql)
            if forge:
                rewrite_history(database)
        return tgcd("audit", "--db", copy, *options)

    def assert_finding(self, audit, finding):
        self.assertEqual((audit.returncode, audit.stdout), (1, ""))
        self.assertIn(finding, audit.stderr)

    def test_an_untouched_database_passes_beside_its_daemon(self):
        for audit in (tgcd("audit", "--db", self.daemon.db, "--head", self.head),
                      self.audit_after("", forge=True)):
            self.assertEqual(audit.returncode, 0, audit.stderr)
            self.assertIn(f"publications verified: 1\nhead: {self.head}", audit.stdout)

    def test_an_altered_row_is_found(self):
        for sql, finding in (
                ("UPDATE audit_log SET at = at - 60 WHERE sequence = 3", "audit_log 3: breaks"),
                ("UPDATE audit_log SET actor = 'x' WHERE sequence = 4", "audit_log 4: breaks"),
                ("DELETE FROM audit_log WHERE action = 'close_gate'", "were removed"),
                ("DELETE FROM audit_log WHERE action = 'publish'", "has no entry in the log"),
                ("UPDATE submissions SET body = replace(body, '300', '290')",
                 f"bid S {DAY} was altered"),
                ("UPDATE submissions SET day = '2030-07-09' WHERE kind = 'bid'", "differs from"),
                ("DELETE FROM submissions WHERE kind = 'line'", "its row is gone"),
                ("UPDATE frozen_cases SET body = replace(body, '500', '501')",
                 f"the case of {DAY} was altered"),
                ("UPDATE documents SET body = replace(body, '300', '301') WHERE name = 'prices'",
                 f"prices of {DAY} was altered"),
                ("DELETE FROM documents WHERE name = 'area/B'", "differs from"),
                ("UPDATE tokens SET area = NULL", "tokens"),
                ("UPDATE days SET status = 'open'", "its state says otherwise")):
            with self.subTest(sql):
                self.assert_finding(self.audit_after(sql), finding)

    def test_a_rewritten_history_fails_verification_and_loses_its_head(self):
        self.assert_finding(self.audit_after(RAISE_FLOW, forge=True),
                            f"{DAY} revision 1: does not verify")
        late = self.audit_after("UPDATE audit_log SET at = at + 1", "--head", self.head, forge=True)
        self.assert_finding(late, "cut or rewritten")

    def test_a_rewritten_history_shows_by_its_signatures(self):
        rewrite = "UPDATE audit_log SET actor = 'x' WHERE sequence = 4;"
        self.assert_finding(self.audit_after(rewrite, forge=True), "4: is not as it was signed")
        self.assert_finding(self.audit_after(rewrite + "DELETE FROM signatures WHERE sequence > 3",
                                             forge=True), "4: has lost its signature")
        unsigned = "DELETE FROM signatures; UPDATE audit_log SET action = 'x' WHERE sequence = 1"
        key = self.daemon.get("/v1/keys")["keys"][0]["key"]
        self.assert_finding(self.audit_after(unsigned, "--key", key, forge=True),
                            "not signed at all")

    def test_time_running_backwards_is_reported(self):
        with Daemon() as daemon:
            daemon.put("/v1/areas/early", {})
            self.assertIn("found nothing wrong", tgcd("audit", "--db", daemon.db).stdout)
            daemon.set_time("2030-07-01 01:00")
            receipt = daemon.put("/v1/areas/late", {})
            audit = tgcd("audit", "--db", daemon.db)
        self.assertEqual(audit.returncode, 0, audit.stderr)
        self.assertRegex(audit.stdout, r"the clock was wrong.\n"
                         rf"audit_log {receipt['sequence']}: time ran backwards, by 28\d\d\d s")

    def test_evidence_cannot_be_changed_by_accident(self):
        with contextlib.closing(sqlite3.connect(self.backup)) as database:
            for table in "audit_log", "submissions", "frozen_cases", "publications", "documents":
                with self.assertRaisesRegex(sqlite3.IntegrityError, "append-only"):
                    database.execute(f"DELETE FROM {table}")

    def test_a_backup_restores_to_a_market_that_goes_on(self):
        self.assertEqual(self.backup.stat().st_mode & 0o077, 0)
        self.assertIn("exists", tgcd("backup", "--db", self.daemon.db, self.backup).stderr)
        restored = Daemon()
        shutil.copy(self.backup, restored.db)
        restored.tokens = self.daemon.tokens
        with restored:
            for path in f"/v1/days/{DAY}/result", f"/v1/days/{DAY}/bids/S/versions":
                self.assertEqual(restored.get(path), self.daemon.get(path))
            restored.put_inputs(two_areas(), "2030-07-03", ["forecast"])
            restored.clear("2030-07-03")
            self.assertEqual(tgcd("audit", "--db", restored.db, "--head", self.head).returncode, 0)

    def test_a_missing_or_foreign_file_is_neither_passed_nor_touched(self):
        absent, foreign = self.daemon.folder / "absent.db", self.daemon.folder / "foreign.db"
        with contextlib.closing(sqlite3.connect(foreign)) as database:
            database.execute("CREATE TABLE other (x)")
        before = foreign.read_bytes()
        self.assert_finding(tgcd("audit", "--db", absent), "No such file")
        self.assert_finding(tgcd("token", "add", "--role", "operator", "--db", foreign),
                            "not a database of tgcd")
        self.assertEqual((absent.exists(), foreign.read_bytes()), (False, before))
        self.assert_finding(self.audit_after("PRAGMA user_version = 999"), "a later release")
