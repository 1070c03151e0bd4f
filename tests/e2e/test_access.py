"""Every route against every role: who gets in, and that no reply holds another area's secrets."""
import re

from harness import DAY, DaemonTest, tgcd, two_areas
from openapi import route_table

OPEN_DAY = "2030-07-05"
EVERYONE = {"anonymous", "outsider", "neighbour", "owner", "operator"}
TOKEN = EVERYONE - {"anonymous"}
PARTY = {"neighbour", "owner", "operator"}
OWNER = {"owner", "operator"}
OPERATOR = {"operator"}
ANALYST = {"analyst", "operator"}

# The owner is area S; B is its neighbour on line S-B, and Z has nothing to do with either.
# Besides, an analyst may use every GET.
WHO_MAY = {
    "/": {"GET": EVERYONE},
    "/web/{path}": {"GET": EVERYONE},
    "/openapi.json": {"GET": EVERYONE},
    "/healthz": {"GET": EVERYONE},
    "/metrics": {"GET": EVERYONE},
    "/v1/whoami": {"GET": EVERYONE},
    "/v1/audit": {"GET": OPERATOR},
    "/v1/rules": {"GET": EVERYONE, "PUT": OPERATOR},
    "/v1/rules/versions": {"GET": EVERYONE},
    "/v1/areas": {"GET": EVERYONE},
    "/v1/areas/{area}": {"GET": OWNER, "PUT": OPERATOR, "DELETE": OPERATOR},
    "/v1/areas/{area}/versions": {"GET": OWNER},
    "/v1/lines": {"GET": EVERYONE},
    "/v1/lines/{id}": {"GET": EVERYONE, "PUT": OPERATOR, "DELETE": OPERATOR},
    "/v1/lines/{id}/versions": {"GET": EVERYONE},
    "/v1/corridors": {"GET": EVERYONE},
    "/v1/corridors/{id}": {"GET": EVERYONE, "PUT": OPERATOR, "DELETE": OPERATOR},
    "/v1/corridors/{id}/versions": {"GET": EVERYONE},
    "/v1/contracts": {"GET": TOKEN, "POST": OPERATOR},
    "/v1/deliveries": {"POST": OPERATOR},
    "/v1/contracts/{id}": {"GET": PARTY, "PUT": OPERATOR, "DELETE": OPERATOR},
    "/v1/contracts/{id}/versions": {"GET": OPERATOR},
    "/v1/contracts/{id}/progress": {"GET": PARTY},
    "/v1/contracts/{id}/deliveries/{date}": dict.fromkeys(["GET", "PUT", "DELETE"], OPERATOR),
    "/v1/contracts/{id}/deliveries/{date}/versions": {"GET": OPERATOR},
    "/v1/days": {"GET": EVERYONE},
    "/v1/days/{date}": {"GET": EVERYONE},
    "/v1/days/{date}/inputs": {"GET": OPERATOR},
    "/v1/days/{date}/bids/{area}": dict.fromkeys(["GET", "PUT", "POST", "DELETE"], OWNER),
    "/v1/days/{date}/bids/{area}/versions": {"GET": OWNER},
    "/v1/days/{date}/forecasts/{area}": dict.fromkeys(["GET", "PUT", "POST", "DELETE"], OWNER),
    "/v1/days/{date}/forecasts/{area}/versions": {"GET": OWNER},
    "/v1/days/{date}/lines/{id}": {"GET": EVERYONE, "PUT": OPERATOR, "DELETE": OPERATOR},
    "/v1/days/{date}/lines/{id}/versions": {"GET": EVERYONE},
    "/v1/days/{date}/corridors/{id}": {"GET": EVERYONE, "PUT": OPERATOR, "DELETE": OPERATOR},
    "/v1/days/{date}/corridors/{id}/versions": {"GET": EVERYONE},
    "/v1/days/{date}/case": dict.fromkeys(["GET", "PUT", "DELETE"], OPERATOR),
    "/v1/days/{date}/case/versions": {"GET": OPERATOR},
    "/v1/days/{date}/clear": {"POST": OPERATOR},
    "/v1/days/{date}/reopen": {"POST": OPERATOR},
    "/v1/days/{date}/extend": {"POST": OPERATOR},
    "/v1/days/{date}/give-up": {"POST": OPERATOR},
    "/v1/days/{date}/approve": {"POST": OPERATOR},
    "/v1/days/{date}/draft": {"GET": OPERATOR},
    "/v1/days/{date}/draft/case": {"GET": OPERATOR},
    "/v1/days/{date}/draft/result": {"GET": OPERATOR},
    "/v1/days/{date}/draft/prices": {"GET": OPERATOR},
    "/v1/days/{date}/draft/schedules": {"GET": OPERATOR},
    "/v1/days/{date}/draft/settlement": {"GET": OPERATOR},
    "/v1/days/{date}/proof": {"GET": EVERYONE},
    "/v1/days/{date}/prices": {"GET": EVERYONE},
    "/v1/days/{date}/schedules": {"GET": EVERYONE},
    "/v1/days/{date}/result": {"GET": OPERATOR},
    "/v1/days/{date}/settlement": {"GET": OPERATOR},
    "/v1/days/{date}/areas/{area}": {"GET": OWNER},
    "/v1/days/{date}/areas/{area}/check": {"GET": OWNER},
    "/v1/days/{date}/areas/{area}/why/prices": {"GET": OWNER},
    "/v1/days/{date}/areas/{area}/why/units/{unit}": {"GET": OWNER},
    "/v1/days/{date}/bids/{area}/template": {"GET": OWNER},
    "/v1/days/{date}/areas/{area}/dispatch": {"GET": OWNER},
    "/v1/days/{date}/areas/{area}/statement": {"GET": OWNER},
    "/v1/months/{month}/areas/{area}/statement": {"GET": OWNER},
    "/v1/days/{date}/dispatch": {"GET": OPERATOR},
    "/v1/days/{date}/statements": {"GET": OPERATOR},
    "/v1/months/{month}/statements": {"GET": OPERATOR},
    "/v1/months/{month}/templates/contracts": {"GET": OPERATOR},
    "/v1/months/{month}/templates/deliveries": {"GET": OPERATOR},
    "/v1/days/{date}/revisions": {"GET": EVERYONE, "POST": OPERATOR},
    "/v1/days/{date}/studies": {"POST": ANALYST},
    "/v1/studies": {"POST": ANALYST},
    "/v1/studies/{id}": {"GET": ANALYST, "DELETE": ANALYST},
    "/v1/prices": {"GET": EVERYONE},
    "/v1/keys": {"GET": EVERYONE},
    "/v1/months/{month}": {"GET": EVERYONE},
    "/v1/months/{month}/close": {"POST": OPERATOR},
    "/v1/months/{month}/proof": {"GET": EVERYONE},
    "/v1/months/{month}/contracts/{id}": {"GET": PARTY},
    "/v1/months/{month}/settlement": {"GET": OPERATOR},
    "/v1/months/{month}/areas/{area}": {"GET": OWNER},
}
# S's unit, offer, price, load and security limit; and the contract's price, which B may know.
SECRETS = ["hidden-unit", "hidden-offer", "hidden-limit", "287.654", "123.456"]
CONTRACT_SECRET = "333.777"


def market():
    case = two_areas()
    case["areas"][0].update(
        forecast={"load_mw": 123.456},
        security=[{"id": "hidden-limit", "limit_mw": -1, "thermal": 0.001}],
        bid={"units": [{"id": "hidden-unit", "max_mw": 1000, "price": 287.654}],
             "sell": [{"id": "hidden-offer", "mw": 5, "price": 10}]})
    case["areas"].append({"id": "Z", "forecast": {"load_mw": 0}, "bid": {}})
    case["contracts"] = [{"id": "c", "line": "S-B", "month": "2030-07", "energy_mwh": 900,
                          "price": 333.777}]
    return case


def fill(pattern, day, area):
    name = "c" if "contracts" in pattern else "1" if "studies" in pattern else "S-B"
    return pattern.format(date=day, area=area, id=name, month="2030-07", path="vendor/chart.js",
                          unit="idle")


class Access(DaemonTest):
    def setUp(self):
        self.daemon = daemon = self.start()
        daemon.put_standing(market())
        for day in DAY, OPEN_DAY:
            daemon.put_inputs(market(), day)
        daemon.clear(DAY)
        self.areas = {"owner": "S", "neighbour": "B", "outsider": "Z", "operator": None}
        self.tokens = {role: daemon.token(area) for role, area in self.areas.items()}
        self.tokens.update(anonymous=None, analyst=daemon.analyst_token())

    def test_the_table_holds_for_every_route_and_role(self):
        served = route_table()
        table = [(method, pattern) for pattern in WHO_MAY for method in WHO_MAY[pattern]]
        self.assertCountEqual(table, served)
        # The operator goes last, so that whatever it may read is in the cache for the second round.
        for method, pattern in 2 * sorted(table, key=lambda route: route[0] != "GET"):
            for role in "anonymous", "outsider", "neighbour", "owner", "analyst", "operator":
                with self.subTest(method=method, route=pattern, role=role):
                    body = None if method == "GET" else "not JSON"
                    reply = self.daemon.request(method, fill(pattern, DAY, "S"), body,
                                                self.tokens[role], {"If-Match": '"none"'})
                    if role in WHO_MAY[pattern][method] or (role, method) == ("analyst", "GET"):
                        self.assertIn(reply.status, (200, 400, 404, 409, 412, 422))
                    else:
                        self.assertEqual(reply.status, 401 if role == "anonymous" else 403)

    def all_that_is_shown_to(self, role):
        shown = []
        for day in DAY, OPEN_DAY, "2030-07-06":
            for area in {"S", self.areas.get(role) or "S"}:
                paths = [fill(pattern, day, area) for pattern in WHO_MAY if "{path}" not in pattern]
                paths += [f"/v1/days/{day}/{name}?format=csv" for name in ("prices", "schedules")]
                paths.append("/v1/contracts/c?version=1")
                shown += [self.daemon.request("GET", path, token=self.tokens[role])
                          for path in paths]
                shown += [self.daemon.request("PUT", f"/v1/days/{day}/{kind}/{area}", {"x": 1},
                                              self.tokens[role]) for kind in ("bids", "forecasts")]
        return "".join(reply.text for reply in shown)

    def test_no_reply_holds_anothers_secrets(self):
        # New rules make S's last bid unusable, and the reason for that quotes its price.
        self.daemon.ok("DELETE", f"/v1/days/{OPEN_DAY}/bids/S")
        self.daemon.ok("DELETE", f"/v1/days/{OPEN_DAY}/bids/B")
        self.daemon.put("/v1/rules", {"energy_price_limits": [0, 200]})
        self.assertEqual(self.daemon.ok("POST", f"/v1/days/{OPEN_DAY}/clear")["status"], "blocked")
        self.assertIn("hidden-limit", str(self.daemon.get(f"/v1/days/{DAY}/result")["warnings"]))
        self.assertEqual(self.found_by("owner"), SECRETS + [CONTRACT_SECRET])
        self.assertEqual(self.found_by("analyst"), SECRETS + [CONTRACT_SECRET])
        self.assertEqual(self.found_by("neighbour"), [CONTRACT_SECRET])
        self.assertEqual(self.found_by("outsider"), [])
        self.assertEqual(self.found_by("anonymous"), [])

    def found_by(self, role):
        shown = self.all_that_is_shown_to(role)
        return [secret for secret in SECRETS + [CONTRACT_SECRET] if secret in shown]

    def test_tokens_are_listed_without_secrets_and_revoked_at_once(self):
        daemon, token = self.daemon, self.tokens["owner"]
        self.assertEqual(daemon.request("GET", "/v1/whoami", token=token).json,
                         {"role": "participant", "area": "S"})
        listed = tgcd("token", "list", "--db", daemon.db).stdout
        stored = b"".join(path.read_bytes() for path in daemon.folder.glob("tgcd.db*"))
        self.assertNotIn(token[5:], listed + stored.decode("latin-1") + daemon.log)
        number = re.search(r"^(\d+) +participant +S ", listed, re.MULTILINE)[1]
        self.assertEqual(tgcd("token", "revoke", number, "--db", daemon.db).returncode, 0)
        for path in "/v1/whoami", f"/v1/days/{DAY}/bids/S":
            reply = daemon.request("GET", path, token=token)
            self.assert_refused(reply, 401, "unauthorized")
            self.assertEqual(reply.headers["WWW-Authenticate"], "Bearer")
        self.assertEqual(tgcd("token", "revoke", number, "--db", daemon.db).returncode, 1)
        for wrong in ["participant"], ["analyst", "--area", "S"], ["participant", "--area", "a/b"]:
            made = tgcd("token", "add", "--db", daemon.db, "--role", *wrong)
            self.assertEqual((made.returncode, made.stdout), (2, ""))

    def test_an_analyst_is_named_as_one(self):
        identity = self.daemon.request("GET", "/v1/whoami", token=self.tokens["analyst"]).json
        self.assertEqual(identity, {"role": "analyst", "area": None})
        self.assertRegex(tgcd("token", "list", "--db", self.daemon.db).stdout, r"\d+ +analyst +- ")

    def test_a_token_for_an_unknown_area_or_a_new_database_comes_with_a_warning(self):
        def warnings(database, *role):
            made = tgcd("token", "add", "--db", database, "--role", *role)
            self.assertEqual(made.returncode, 0)
            self.assertRegex(made.stdout, r"\Atgcd_\S+\n\Z")
            return made.stderr

        self.daemon.put("/v1/areas/Gansu", {})
        self.assertEqual(warnings(self.daemon.db, "participant", "--area", "Gansu"), "")
        self.assertIn("no area Gansuu yet; did you mean Gansu?",
                      warnings(self.daemon.db, "participant", "--area", "Gansuu"))
        mistyped = self.daemon.folder / "tgdc.db"
        self.assertIn(f"no database {mistyped}", warnings(mistyped, "operator"))
        self.assertEqual(warnings(mistyped, "operator"), "")
