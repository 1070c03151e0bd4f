"""The API's description against the daemon's route table and its real replies."""
import json
import re
import unittest

import jsonschema

from harness import DAY, ROOT, Reply, tgcd, two_areas
from openapi import (DOCUMENT, OPERATIONS, DescribedDaemon, body_schema, check_reply, closed,
                     resolve, route_table, validate)

NEXT_DAY = "2030-07-03"
SCHEMAS = DOCUMENT["components"]["schemas"]
SECURITY = {
    "ANYONE": [{}, {"token": []}],
    "TOKEN": [{"token": []}],
    "OPERATOR": [{"token": ["operator"]}],
    "ANALYST": [{"token": ["operator"]}, {"token": ["analyst"]}],
    "AREA": [{"token": ["operator"]}, {"token": ["area"]}],
    "PARTY": [{"token": ["operator"]}, {"token": ["party"]}],
}
STUDIES = [{"vary": [{"path": "lines/S-B/tariff", "from": 0, "to": 10, "step": 10}]},
           {"kind": "posted-prices", "prices": {"S": {"energy_price": 350}}},
           {"kind": "market-power", "title": "screen", "markups": [0.1]}]


def parameters(holder, place):
    declared = map(resolve, holder.get("parameters", []))
    return {parameter["name"] for parameter in declared if parameter["in"] == place}


def objects_in(node):
    if isinstance(node, dict):
        yield node
        node = list(node.values())
    for child in node if isinstance(node, list) else []:
        yield from objects_in(child)


def with_every_field(schema):
    """A value of the schema's shape that uses each of its fields, whatever the numbers mean."""
    schema = (schema.get("oneOf") or [schema])[0]
    if "properties" in schema:
        return {name: with_every_field(field) for name, field in schema["properties"].items()}
    if "items" in schema:
        return [with_every_field(schema["items"])]
    return {"object": {}, "string": "x", "boolean": True}.get(schema["type"], 1)


def small_market():
    """Two areas, with something in every part of a result and a settlement."""
    case = two_areas()
    seller, buyer = case["areas"]
    seller["forecast"]["renewables_mw"] = {"wind": 150}
    seller["bid"]["sell"] = [{"id": "biomass", "mw": 20, "price": 100, "green": True}]
    seller["bid"]["units"][0]["no_load_cost"] = 100
    seller["security"] = [{"id": "inertia", "limit_mw": 5000, "thermal": 1}]
    buyer["forecast"]["load_mw"] = [400] * 23 + [3000]
    buyer["bid"]["buy"] = [{"id": "pumps", "mw": 10, "price": 900}]
    buyer["quota"] = {"share": 0.5, "penalty": 200}
    case["contracts"] = [
        {"id": "K", "line": "S-B", "month": DAY[:7], "energy_mwh": 9000, "price": 310},
        {"id": "unpriced", "line": "S-B", "month": DAY[:7], "energy_mwh": 9000}]
    return case


class Description(unittest.TestCase):
    def test_it_has_the_daemons_routes_with_their_access_and_parameters(self):
        table = route_table()
        self.assertCountEqual(OPERATIONS, table)
        for route, (access, flags) in table.items():
            with self.subTest(route):
                operation = OPERATIONS[route]
                query = {flag[2:].lower() for flag in flags if flag.startswith("Q_")}
                if "paging" in query:
                    query ^= {"paging", "limit", "cursor"}
                self.assertEqual(operation["security"], SECURITY[access])
                self.assertEqual(parameters(operation, "query"), query)
                self.assertEqual(parameters(DOCUMENT["paths"][route[1]], "path"),
                                 set(re.findall(r"{(\w+)}", route[1])))
                self.assertEqual("requestBody" in operation, "BODY" in flags)

    def test_it_is_consistent(self):
        names = [operation["operationId"] for operation in OPERATIONS.values()]
        self.assertEqual(len(names), len(set(names)))
        self.assertIn(DOCUMENT["info"]["version"], tgcd("--version").stdout.split())
        components = {f"#/components/{kind}/{name}" for kind, items in
                      DOCUMENT["components"].items() for name in items if kind != "securitySchemes"}
        self.assertEqual({node["$ref"] for node in objects_in(DOCUMENT) if "$ref" in node},
                         components)
        for name, schema in SCHEMAS.items():
            jsonschema.Draft202012Validator.check_schema(schema)
            for example in schema.get("examples", []):
                validate(example, schema, name)

    def test_the_example_and_generated_cases_and_the_ready_studies_fit_it(self):
        cases = [(ROOT / "examples/four-provinces.json").read_text()]
        cases += [tgcd("generate", "--shape", "mixed", "--seed", seed).stdout for seed in range(6)]
        for number, case in enumerate(cases):
            validate(json.loads(case), SCHEMAS["Case"], f"case {number}")
        for spec in (ROOT / "examples/studies").glob("*.json"):
            validate(json.loads(spec.read_text()), SCHEMAS["StudySpec"], spec.name)


class Replies(unittest.TestCase):
    """Every request here is checked against the description by DescribedDaemon."""

    def expect(self, status, reply):
        self.assertEqual(reply.status, status, reply.text)
        return reply

    def use_documents(self, daemon, case):
        """Stores, checks, reads, lists and withdraws one of everything that has versions."""
        day = f"/v1/days/{NEXT_DAY}"
        documents = {
            "/v1/areas/spare": {"name": "备用"},
            "/v1/lines/spare": {"from": "S", "to": "B", "max_mw": 5},
            "/v1/contracts/spare": {"line": "S-B", "month": DAY[:7], "energy_mwh": 5},
            f"/v1/contracts/K/deliveries/{DAY}": {"energy_mwh": 250},
            f"{day}/bids/S": SCHEMAS["Bid"]["examples"][0],
            f"{day}/forecasts/S": SCHEMAS["Forecast"]["examples"][0],
            f"{day}/lines/S-B": {"max_mw": 900},
            "/v1/corridors/spare": {"lines": {"S-B": 1}, "max_mw": 950},
            f"{day}/corridors/west": {"max_mw": 900},
            f"{day}/case": dict(case, date=NEXT_DAY),
        }
        daemon.put("/v1/corridors/west", documents["/v1/corridors/spare"])
        for path, body in documents.items():
            daemon.put(f"{path}?dry_run=true", body)
            self.expect(201, daemon.operator("PUT", path, body))
            daemon.put(path, body)
            self.expect(412, daemon.operator("PUT", path, body, {"If-None-Match": "*"}))
            self.expect(412, daemon.operator("DELETE", path, None, {"If-Match": '"stale"'}))
            daemon.get(path)
            daemon.get(day)
            daemon.get(f"{day}/inputs")
            daemon.ok("DELETE", f"{path}?dry_run=true")
            daemon.ok("DELETE", path)
            daemon.get(f"{path}/versions?limit=2")
            self.expect(404, daemon.operator("GET", f"{path}?version=99"))

    def use_bulk(self, daemon):
        daemon.ok("POST", "/v1/contracts", f"id,line,month,energy_mwh\nbulk,S-B,{DAY[:7]},5\n")
        daemon.ok("POST", "/v1/deliveries", [{"id": "K", "date": DAY, "energy_mwh": 250}])
        self.expect(422, daemon.operator("POST", "/v1/deliveries", "id,date,misspelt\nK,1,1\n"))

    def use_checks(self, daemon):
        forecast = (ROOT / "examples/forecast-A.csv").read_bytes()
        for kind, good in ("forecasts", forecast), ("bids", {}):
            path = f"/v1/days/{NEXT_DAY}/{kind}/S?dry_run=true"
            self.assertTrue(daemon.ok("POST", path, good)["valid"])
            self.assertFalse(daemon.ok("POST", f"{path}&report=true", {"misspelt": 1})["valid"])
            for method in "PUT", "POST":
                self.expect(409, daemon.operator(method, path.replace(NEXT_DAY, DAY), good))
                self.expect(404, daemon.operator(method, path.replace("/S", "/X"), good))

    def use_clearing(self, daemon):
        day = f"/v1/days/{DAY}"
        self.expect(404, daemon.operator("GET", f"{day}/prices"))
        self.expect(409, daemon.operator("POST", "/v1/days/2030-07-20/clear"))
        daemon.ok("POST", f"{day}/clear")
        daemon.clear(DAY)
        daemon.ok("POST", f"{day}/revisions?wait=100",
                  {"reason": "derated", "lines": {"S-B": {"max_mw": 900}}})
        for name in "prices", "schedules":
            self.expect(200, daemon.operator("GET", f"{day}/{name}?format=csv"))
        for spec in STUDIES:
            study = f"/v1/studies/{daemon.ok('POST', f'{day}/studies', spec)['id']}"
            self.assertEqual(daemon.get(f"{study}?wait=100")["status"], "done")
        daemon.ok("DELETE", study)
        daemon.ok("POST", "/v1/studies?wait=100", {**STUDIES[0], "from": DAY, "to": DAY})
        daemon.get("/v1/studies/1")

    def use_rulings(self, daemon, case):
        """Takes a day through review, closes its month, and leaves a dry run and an adjustment."""
        day, why = "/v1/days/2030-06-30", {"reason": "a test"}
        self.assertTrue(daemon.reload("[market]\nreview = always\n"))
        daemon.ok("POST", f"{day}/reopen", dict(why, until="2030-07-01T10:00"))
        daemon.ok("POST", f"{day}/extend", dict(why, until="2030-07-01T10:30"))
        daemon.ok("POST", f"{day}/give-up", why)
        daemon.put(f"{day}/case", dict(case, date="2030-06-30", contracts=[]))
        daemon.wait_for_status("2030-06-30", "review")
        daemon.get(f"{day}/draft")
        daemon.ok("POST", f"{day}/approve", why)
        daemon.ok("POST", "/v1/months/2030-06/close", why)
        for name in "proof", "settlement", "areas/B":
            daemon.get(f"/v1/months/2030-06/{name}")
        correction = dict(why, lines={"S-B": {"max_mw": 350}})
        daemon.ok("POST", f"{day}/revisions?wait=100", correction)
        daemon.ok("POST", f"/v1/days/{DAY}/revisions?dry_run=true&wait=100", correction)
        for form in "json", "csv":
            prices = f"/v1/prices?from={DAY}&to={DAY}&format={form}"
            self.expect(200, daemon.operator("GET", prices))

    def use_remaining_reads(self, daemon):
        """Reads every route for the published day, whatever it then answers."""
        values = {"date": DAY, "month": DAY[:7], "area": "B", "path": "style/page.css",
                  "unit": "dear"}
        for method, path in OPERATIONS:
            if method == "GET":
                name = "K" if "contracts" in path else "1" if "studies" in path else "S-B"
                daemon.operator(method, path.format(id=name, **values))

    def use_refusals(self, daemon):
        """Spoils one good request of each route in each way that applies to it."""
        good = {route: path for (route, status), path in daemon.seen.items() if status < 300}
        for route, path in good.items():
            method, responses = route[0], OPERATIONS[route]["responses"]
            with self.subTest(route):
                if "400" in responses:
                    self.expect(400, daemon.operator(method, path.partition("?")[0] + "?x=1"))
                if {} not in OPERATIONS[route]["security"]:
                    self.expect(401, daemon.request(method, path))
                if "403" in responses:
                    self.expect(403, daemon.request(method, path, token=daemon.token("outsider")))
                if "422" in responses:
                    self.assertIn(daemon.operator(method, path, "{").status, (409, 422))
                if "304" in responses:
                    daemon.operator(method, path, headers={"If-None-Match": "*"})

    def test_every_route_answers_as_described(self):
        daemon = self.enterContext(DescribedDaemon())
        case = small_market()
        self.assertEqual(daemon.get("/openapi.json"), DOCUMENT)
        self.use_remaining_reads(daemon)
        daemon.put_standing(case)
        daemon.put_inputs(case, DAY)
        self.use_clearing(daemon)
        self.use_documents(daemon, case)
        self.use_checks(daemon)
        self.use_bulk(daemon)
        self.use_rulings(daemon, case)
        self.use_remaining_reads(daemon)
        self.expect(401, daemon.request("GET", "/v1/whoami", token="wrong"))
        self.use_refusals(daemon)
        self.assertCountEqual({route for route, status in daemon.seen if status < 300}, OPERATIONS)
        self.assertLessEqual({200, 201, 304, 400, 401, 403, 404, 409, 412, 422},
                             {status for _, status in daemon.seen})

    def test_a_blocked_day_and_the_limits_answer_as_described(self):
        daemon = self.enterContext(DescribedDaemon())
        daemon.put_standing(two_areas())
        daemon.put_inputs(two_areas(), DAY, ["bid"])
        self.expect(202, daemon.operator("POST", f"/v1/days/{DAY}/clear?wait=100"))
        self.assertEqual(daemon.get(f"/v1/days/{DAY}")["status"], "blocked")
        daemon.get(f"/v1/days/{DAY}/case")
        self.expect(413, daemon.operator("PUT", "/v1/rules", None, {"Content-Length": 10**10}))
        self.assertTrue(daemon.reload("[limits]\nrequests_per_second = 1\nrequest_burst = 1\n"))
        self.assertIn(429, (daemon.operator("GET", "/v1/audit").status for _ in range(100)))

    def test_the_daemon_knows_every_documented_field(self):
        daemon = self.enterContext(DescribedDaemon())
        case = with_every_field(closed(body_schema(("PUT", "/v1/days/{date}/case"))))
        del case["rules"]["period_minutes"]
        case.update(date=DAY, period_minutes=60)
        case["areas"][0]["bid"]["units"][0]["initial"]["invented"] = 1
        errors = self.expect(422, daemon.operator("PUT", f"/v1/days/{DAY}/case", case)).json
        self.assertEqual([error["pointer"] for error in errors["errors"]
                          if "unknown field" in error["detail"]],
                         ["/areas/0/bid/units/0/initial/invented"])

    def test_a_reply_that_strays_is_caught(self):
        daemon = self.enterContext(DescribedDaemon())
        reply = daemon.request("GET", "/v1/whoami")
        for status, body in [(200, {"role": "anonymous"}), (201, reply.json),
                             (200, dict(reply.json, extra=1)), (200, dict(reply.json, area=7))]:
            with self.assertRaises(AssertionError):
                check_reply(("GET", "/v1/whoami"),
                            Reply(status, reply.headers, json.dumps(body).encode()))
