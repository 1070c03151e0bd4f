"""Signed receipts and publications, proved without the daemon; and the key's life."""
import base64
import json
import subprocess

from harness import DAY, DaemonTest, tgcd, two_areas

PATH = f"/v1/days/{DAY}"
BID = {"id": "S", "units": [{"price": 300.0, "id": "cheap", "max_mw": 1000}]}
PUBLIC_KEY_DER_PREFIX = bytes.fromhex("302a300506032b6570032100")


class Proofs(DaemonTest):
    def setUp(self):
        self.daemon = daemon = self.start()
        daemon.put_standing(two_areas())
        daemon.put_inputs(two_areas(), DAY)
        self.receipt = daemon.request("PUT", PATH + "/bids/S", BID, daemon.token("S")).json
        self.key, = self.keys()

    def keys(self):
        return [one["key"] for one in self.daemon.request("GET", "/v1/keys").json["keys"]]

    def save(self, name, content):
        path = self.daemon.folder / name
        path.write_bytes(content if isinstance(content, bytes)
                         else json.dumps(content, indent=2).encode())
        return path

    def prove(self, *contents, key=None):
        files = [self.save(f"file{number}", content) for number, content in enumerate(contents)]
        return tgcd("prove", "--key", key or self.key, *files)

    def assert_holds(self, done, saying):
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn(saying, done.stdout)

    def assert_fails(self, done, cause):
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn(cause, done.stderr)

    def test_a_receipt_proves_the_traders_own_file_and_no_other(self):
        done = self.prove(self.receipt, BID)
        self.assert_holds(done, f"version 2 of bid S for {DAY} was received at 2030-07-01T01:0")
        head = done.stdout.split()[-1]
        self.assertEqual(tgcd("audit", "--db", self.daemon.db, "--head", head).returncode, 0)
        for other in dict(BID, certificate_floor=1), dict(BID, id="B"), b"\xff":
            self.assert_fails(self.prove(self.receipt, other), "is not among what was signed")
        self.assert_holds(self.prove(self.daemon.ok("DELETE", PATH + "/bids/S")), "a deletion")
        self.assert_holds(self.prove(self.daemon.put("/v1/rules", {}), {}), "its rules")

    def test_no_part_of_a_receipt_can_be_altered(self):
        receipt, proof = self.receipt, self.receipt["proof"]
        for name, value in (("kind", "forecast"), ("date", "2030-07-03"), ("id", None),
                            ("version", 3), ("deleted", True), ("sha256", 64 * "0"),
                            ("sequence", 1), ("by", "daemon"),
                            ("received_at", "2030-07-01T08:00:00+08:00")):
            self.assert_fails(self.prove({**receipt, name: value}), f"/{name}: differs")
        for change in ({"entry": proof["entry"].replace("bid", "bad")}, {"entry": 7},
                       {"signature": proof["signature"][::-1]}, {"signature": "zz"}):
            self.assert_fails(self.prove({"proof": proof | change}), "does not hold")
        self.assert_fails(self.prove(receipt, key=64 * "a"), "is not the key")
        self.assert_fails(self.prove([]), "nothing here is signed")
        self.assertEqual(self.prove(receipt, key="abc").returncode, 2)

    def test_a_publication_and_a_closed_month_prove_their_documents(self):
        daemon = self.daemon
        daemon.clear(DAY)
        proof = daemon.request("GET", PATH + "/proof").json
        for path, name in (("prices", "prices"), ("prices?format=csv", "prices.csv"),
                           ("areas/S", "area/S")):
            self.assert_holds(self.prove(proof, daemon.operator("GET", f"{PATH}/{path}").body),
                              f"its {name}.")
        daemon.ok("POST", PATH + "/revisions?wait=120", {"reason": "again"})
        self.assert_fails(self.prove(proof, daemon.get(PATH + "/prices")), "is not among")
        self.assertEqual(daemon.get(PATH + "/proof?revision=1"), proof)
        daemon.set_time("2030-08-01 09:00")
        daemon.ok("POST", "/v1/months/2030-07/close", {"reason": "month end"})
        self.assert_holds(self.prove(daemon.get("/v1/months/2030-07/proof"),
                                     daemon.get("/v1/months/2030-07/areas/B")),
                          "2030-07 was closed")

    def test_openssl_agrees_on_the_key_and_the_signature(self):
        proof, private = self.receipt["proof"], self.daemon.folder / "tgcd.db.key"
        self.assertEqual(private.stat().st_mode & 0o077, 0)
        public = subprocess.check_output(["openssl", "pkey", "-in", private, "-pubout", "-outform",
                                          "DER"])
        self.assertEqual(public, PUBLIC_KEY_DER_PREFIX + bytes.fromhex(self.key))
        subprocess.run(["openssl", "pkeyutl", "-verify", "-inkey", private, "-rawin", "-in",
                        self.save("entry", proof["entry"].encode()), "-sigfile",
                        self.save("signature", bytes.fromhex(proof["signature"]))],
                       check=True, capture_output=True)
        seed = base64.b64decode(private.read_text().splitlines()[1])[-32:]
        self.daemon.stop()
        for form in seed, seed.hex().encode():
            self.assertNotIn(form, self.daemon.db.read_bytes())

    def test_a_key_lasts_until_it_is_replaced_and_old_proofs_outlast_it(self):
        daemon, own = self.daemon, self.daemon.folder / "own.pem"
        daemon.stop()
        daemon.start()
        self.assertEqual(self.keys(), [self.key])
        daemon.stop()
        subprocess.run(["openssl", "genpkey", "-algorithm", "ed25519", "-out", own], check=True)
        daemon.config.write_text(f"[server]\nsigning_key = {own}\n")
        daemon.start()
        old, new = self.keys()
        self.assertIn(f"signing with a new key: {new}", daemon.log)
        self.assert_holds(self.prove(daemon.put(PATH + "/bids/S", BID), key=new), "version 3")
        self.assert_holds(self.prove(daemon.get(PATH + "/bids/S/versions")["versions"][1]),
                          "version 2")
        self.assert_holds(tgcd("audit", "--db", daemon.db, "--key", old, "--key", new), new)
        self.assert_fails(tgcd("audit", "--db", daemon.db, "--key", old), "not a given key")

    def test_a_key_that_cannot_be_read_stops_the_start_and_is_never_overwritten(self):
        daemon, absent = self.daemon, self.daemon.folder / "absent.pem"
        daemon.stop()
        damaged = self.save("tgcd.db.key", b"-----BEGIN PRIVATE KEY-----\nAAAA\n")
        for setting, cause in ("", "not an unencrypted Ed25519"), (absent, "No such file"):
            daemon.config.write_text(f"[server]\nsigning_key = {setting}\n")
            self.assert_fails(tgcd("serve", "--db", daemon.db, "--listen", "127.0.0.1:0",
                                   "--config", daemon.config), cause)
        self.assertEqual((absent.exists(), damaged.stat().st_size), (False, 33))
