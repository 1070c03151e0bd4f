"""Inputs over HTTP: receipts, versions, preconditions, dry runs, and what is refused."""
import concurrent.futures
import hashlib
import json

from harness import DAY, DaemonTest, quote, two_areas

BID = f"/v1/days/{DAY}/bids/S"
FORECAST = f"/v1/days/{DAY}/forecasts/S"
CASE = f"/v1/days/{DAY}/case"


def bid(price):
    return {"units": [{"id": "cheap", "max_mw": 1000, "price": price}]}


class Submissions(DaemonTest):
    def setUp(self):
        self.daemon = self.start()
        self.daemon.put_standing(two_areas())

    def trader(self, method, path, body=None, headers=None):
        return self.daemon.request(method, path, body, self.daemon.token("S"), headers)

    def log_length(self):
        return self.daemon.get("/v1/audit?limit=1")["entries"][0]["sequence"]

    def test_every_version_has_a_receipt_and_is_kept(self):
        first, second = self.trader("PUT", BID, bid(300)), self.trader("PUT", BID, bid(310))
        self.assertEqual((first.status, second.status), (201, 200))
        self.assertEqual(second.json["version"], 2)
        self.assertRegex(second.json["received_at"], r"^2030-07-01T09:0\d:\d\d\+08:00$")
        self.assertEqual(self.trader("GET", BID).json, bid(310))
        self.assertTrue(self.trader("DELETE", BID).json["deleted"])
        self.assert_refused(self.trader("GET", BID), 404, "not_found")
        old = self.trader("GET", BID + "?version=1")
        self.assertEqual(hashlib.sha256(old.body).hexdigest(), first.json["sha256"])
        page = self.trader("GET", BID + "/versions?limit=2").json
        self.assertEqual([receipt["version"] for receipt in page["versions"]], [3, 2])
        rest = self.trader("GET", f"{BID}/versions?cursor={page['next_cursor']}").json
        self.assertEqual(rest, {"versions": [first.json], "next_cursor": None})

    def test_if_match_lets_exactly_one_of_two_editors_win(self):
        self.assert_refused(self.trader("PUT", BID, bid(1), {"If-Match": "*"}), 412,
                            "precondition_failed")
        self.assertEqual(self.trader("PUT", BID, bid(300), {"If-None-Match": "*"}).status, 201)
        self.assertEqual(self.trader("PUT", BID, bid(2), {"If-None-Match": "*"}).status, 412)
        seen = {"If-Match": self.trader("GET", BID).headers["ETag"]}
        with concurrent.futures.ThreadPoolExecutor(6) as pool:
            replies = pool.map(lambda price: self.trader("PUT", BID, bid(price), seen), range(6))
        self.assertCountEqual([reply.status for reply in replies], [200] + 5 * [412])
        self.assertEqual(self.trader("DELETE", BID, None, seen).status, 412)

    def test_the_etag_of_an_assembled_case_guards_its_replacement(self):
        seen = {"If-Match": self.daemon.operator("GET", CASE).headers["ETag"]}
        self.trader("PUT", BID, bid(300))
        self.assertEqual(self.daemon.operator("PUT", CASE, two_areas(), seen).status, 412)
        seen = {"If-Match": self.daemon.operator("GET", CASE).headers["ETag"]}
        self.assertEqual(self.daemon.operator("PUT", CASE, two_areas(), seen).status, 201)

    def test_every_bad_field_is_listed_and_nothing_is_stored(self):
        self.daemon.token("S")
        before = self.log_length()
        bad = {"units": [
            {"id": "a", "max_mw": 100, "steps": [{"to_mw": 50, "price": 9},
                                                 {"to_mw": 100, "price": 8}]},
            {"id": "a", "max_mw": 100, "price": 5000, "available_mw": [1, 2], "must_rnu": True}]}
        self.assert_refused(self.trader("PUT", BID, bad), 422, "invalid_input", [
            "/units/0/steps/1/price", "/units/1/id", "/units/1/price", "/units/1/available_mw",
            "/units/1/must_rnu"])
        for body in b"", b"[]", b"{", b"\xff\xfe\xfd", b'{"units":[],"units":[]}':
            self.assert_refused(self.trader("PUT", BID, body), 422, "invalid_input")
        line = {"from": "S", "to": "nowhere", "max_mw": 1}
        self.assert_refused(self.daemon.operator("PUT", "/v1/lines/x", line), 422,
                            "invalid_input", ["/to"])
        self.assert_refused(self.daemon.operator("PUT", "/v1/areas/S", {"id": "B"}), 422,
                            "invalid_input", ["/id"])
        self.assert_refused(self.daemon.operator("PUT", CASE, two_areas("2030-07-03")), 422,
                            "invalid_input", ["/date"])
        self.assert_refused(self.daemon.operator("PUT", f"/v1/days/{DAY}/bids/s", bid(1)), 404,
                            "not_found")
        self.assertEqual(self.log_length(), before)
        self.assertEqual(self.daemon.get("/v1/days")["days"], [])

    def test_a_bad_path_or_query_is_never_guessed_at(self):
        for path in ("/v1/days/2030-02-30/bids/S", BID + "%2Fx", BID + "%00", BID + "%ff",
                     BID + "%", BID + "?dryrun=true", BID + "?dry_run=1", BID + "?dry_run"):
            self.assert_refused(self.trader("PUT", path, bid(1)), 400, "bad_request")
        self.assert_refused(self.trader("POST", BID, bid(1)), 400, "bad_request")
        self.assert_refused(self.trader("GET", "/v1/nothing"), 404, "not_found")
        wrong = self.trader("DELETE", "/v1/rules")
        self.assert_refused(wrong, 405, "method_not_allowed")
        self.assertEqual(wrong.headers["Allow"], "GET, HEAD, PUT")
        self.assertEqual(self.trader("GET", BID + "/versions").json["versions"], [])

    def test_a_spreadsheet_is_read_whatever_its_content_type(self):
        rows = "".join(f"{hour + 1:02}:00,{10 + hour}\r\n" for hour in range(24))
        sheet = ("时间,负荷(万千瓦)\r\n" + rows).encode("gbk")
        loads = [10.0 * (10 + hour) for hour in range(24)]
        preview = self.trader("POST", FORECAST + "?dry_run=true", sheet).json
        self.assertEqual(preview["preview"]["load_mw"], loads)
        self.assertEqual(preview["read_as"]["encoding"], "GB18030")
        self.assertEqual(self.trader("PUT", FORECAST + "?dry_run=true", sheet).status, 200)
        self.assertEqual(self.trader("GET", FORECAST).status, 404)
        for kind in "application/x-www-form-urlencoded", "application/json", "text/csv":
            receipt = self.trader("PUT", FORECAST, sheet, {"Content-Type": kind}).json
            self.assertEqual(receipt["read_as"]["format"], "csv")
        self.assertEqual(self.trader("GET", FORECAST).json["load_mw"], loads)
        short = sheet[:sheet.rindex(b"24:00")]
        problem = self.assert_refused(self.trader("PUT", FORECAST, short), 422, "invalid_input")
        report = self.trader("POST", FORECAST + "?dry_run=true&report=true", short)
        self.assertEqual((report.status, report.json),
                         (200, {"dry_run": True, "valid": False, "problem": problem}))

    def test_json_reads_the_same_however_it_was_saved(self):
        text = json.dumps(bid(300), indent=1).replace("\n", "\r\n")
        hashes = {self.trader("PUT", BID, text.encode(encoding)).json["sha256"]
                  for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be")}
        self.assertEqual(len(hashes), 1)

    def test_a_chunked_body_is_read(self):
        text = json.dumps(bid(300)).encode()
        self.assertEqual(self.trader("PUT", BID, iter([text[:9], text[9:]])).status, 201)
        self.assertEqual(self.trader("GET", BID).json, bid(300))

    def test_a_bid_is_checked_against_its_area_and_stays_valid(self):
        self.daemon.put("/v1/areas/S", {"quota": {"share": 0.1, "penalty": 100}})
        self.assert_refused(self.trader("PUT", BID, {"certificate_floor": 101}), 422,
                            "invalid_input", ["/certificate_floor"])
        self.trader("PUT", BID, dict(bid(300), certificate_floor=80))
        self.trader("PUT", FORECAST, {"load_mw": 24 * [100]})
        for path, change in (("/v1/areas/S", {"quota": {"share": 0.1, "penalty": 50}}),
                             ("/v1/rules", {"period_minutes": 15}),
                             ("/v1/rules", {"energy_price_limits": [0, 200]})):
            problem = self.assert_refused(self.daemon.operator("PUT", path, change), 409,
                                          "conflict")
            self.assertIn(DAY, problem["detail"])

    def test_standing_data_stays_whole(self):
        daemon = self.daemon
        contract = {"line": "S-B", "month": "2030-07", "energy_mwh": 100}
        self.assert_refused(daemon.operator("PUT", "/v1/contracts/c", dict(contract, line="x")),
                            422, "invalid_input", ["/line"])
        daemon.put("/v1/contracts/c", contract)
        self.assert_refused(daemon.operator("DELETE", "/v1/areas/B"), 409, "conflict")
        self.assert_refused(daemon.operator("DELETE", "/v1/lines/S-B"), 409, "conflict")
        for path in "contracts/c", "lines/S-B", "areas/B", "areas/S":
            daemon.ok("DELETE", f"/v1/{path}")
        self.assertEqual(daemon.get("/v1/areas")["areas"], [])

    def test_a_days_line_limits_are_checked_with_the_line(self):
        daemon, limits = self.daemon, f"/v1/days/{DAY}/lines/back"
        daemon.put("/v1/lines/back", {"from": "B", "to": "S", "max_mw": 20})
        self.assert_refused(daemon.operator("PUT", limits, {"max_mw": [50]}), 422, "invalid_input",
                            ["/max_mw"])
        daemon.put(limits, {"max_mw": 50})
        self.assertEqual([line["max_mw"] for line in daemon.get(CASE)["lines"]], [1000, 50])

    def test_a_whole_case_supersedes_what_came_before_and_yields_to_what_comes_after(self):
        self.trader("PUT", BID, bid(111))
        self.daemon.put(f"/v1/days/{DAY}/lines/S-B", {"max_mw": 5})
        self.daemon.put(CASE, two_areas())
        self.assertEqual(self.daemon.get(CASE), two_areas())
        self.assertEqual(self.trader("GET", BID).json, bid(300))
        self.trader("PUT", BID, bid(222))
        self.assertEqual(self.daemon.get(CASE)["areas"][0]["bid"], bid(222))
        self.daemon.ok("DELETE", CASE)
        self.assertEqual(self.daemon.get("/v1/days")["days"], [])

    def test_lists_are_paged_and_any_name_is_an_id(self):
        names = ["<script>", "=1+1", "a b?c#d&e%", "it's", "蒙东"]
        for name in names:
            self.daemon.put(f"/v1/areas/{quote(name)}", {})
        found, cursor = [], ""
        while cursor is not None:
            page = self.daemon.request("GET", f"/v1/areas?limit=2&cursor={quote(cursor)}").json
            found += [area["id"] for area in page["areas"]]
            cursor = page["next_cursor"]
        self.assertEqual(found, sorted(names + ["B", "S"]))
