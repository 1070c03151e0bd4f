"""A day's life: the gate, blocked and skipped days, publication, corrections and studies."""
import concurrent.futures
import csv
import hashlib
import io
import itertools
import json

from harness import DAY, DaemonTest, tgcd, two_areas

PATH = f"/v1/days/{DAY}"
AT_THE_GATE = "2030-07-01 11:30"


class Gate(DaemonTest):
    def setUp(self):
        self.daemon = self.start()
        self.case = two_areas()
        self.daemon.put_standing(self.case)

    def test_the_daemons_own_clock_closes_the_gate(self):
        daemon = self.daemon
        daemon.put_inputs(self.case, DAY)
        status = daemon.get(PATH)
        self.assertEqual((status["status"], status["gate_closure"], status["missing"]),
                         ("open", "2030-07-01T11:30:00+08:00", []))
        self.assert_refused(daemon.request("GET", PATH + "/prices"), 404, "not_published")
        daemon.set_time(AT_THE_GATE)
        for method, path, body in (("PUT", "/bids/S", {}), ("DELETE", "/bids/S", None),
                                   ("POST", "/bids/S?dry_run=true", {}),
                                   ("PUT", "/lines/S-B", {}), ("PUT", "/case", self.case)):
            self.assert_refused(daemon.operator(method, PATH + path, body), 409, "gate_closed")
        daemon.put("/v1/lines/S-B", {"from": "S", "to": "B", "max_mw": 1})
        self.assertTrue(daemon.wait_for_status(DAY, "published")["publication"]["verified"])
        self.assertEqual(daemon.get(PATH + "/prices")["areas"]["B"]["energy_price"], 24 * [300])
        self.assertEqual(daemon.get(PATH + "/schedules")["lines"]["S-B"]["flow_mw"], 24 * [400])
        days = daemon.get("/v1/days")
        self.assertEqual((days["latest_published"], days["next_open"]), (DAY, "2030-07-03"))

    def test_a_bid_that_races_the_gate_is_either_frozen_or_refused(self):
        daemon = self.daemon
        daemon.put_inputs(self.case, DAY)

        def bid_until_refused(area):
            for price in itertools.count(1):
                if (area, price) == ("S", 10):
                    pool.submit(daemon.clear, DAY)
                bid = {"units": [{"id": "g", "max_mw": 900, "price": price / 100}]}
                reply = daemon.operator("PUT", f"{PATH}/bids/{area}", bid)
                if reply.status != 200:
                    self.assert_refused(reply, 409, "gate_closed")
                    return (price - 1) / 100 or 500

        with concurrent.futures.ThreadPoolExecutor(3) as pool:
            accepted = list(pool.map(bid_until_refused, "BS"))
        frozen = daemon.get(PATH + "/case")["areas"]
        self.assertEqual([area["bid"]["units"][0]["price"] for area in frozen], accepted)

    def test_gates_missed_while_down_are_caught_up_in_order(self):
        daemon = self.daemon
        for day in "2030-07-03", DAY:
            daemon.put_inputs(self.case, day)
        daemon.stop()
        daemon.set_time("2030-07-04 08:00")
        daemon.start()
        daemon.wait_for_status("2030-07-03", "published")
        self.assertEqual(daemon.get("/v1/days/2030-07-03/case")["lines"][0]["initial_mw"], 400)
        self.assertEqual(daemon.get("/v1/days/2030-07-04")["status"], "skipped")
        self.assert_refused(daemon.operator("POST", "/v1/days/2030-07-04/clear"), 409, "conflict")
        page = daemon.get("/v1/days?limit=1&status=published")
        rest = daemon.get(f"/v1/days?cursor={page['next_cursor']}")
        self.assertEqual([day["date"] for day in page["days"] + rest["days"]], ["2030-07-03", DAY])

    def test_a_missing_forecast_blocks_the_day_until_the_operator_supplies_it(self):
        daemon = self.daemon
        daemon.put_inputs(self.case, DAY, ["bid"])
        daemon.put(PATH + "/forecasts/S", {"load_mw": 100})
        missing = [{"area": "B", "input": "forecast", "blocks": True}]
        self.assertEqual(daemon.get(PATH)["missing"], missing)
        daemon.set_time(AT_THE_GATE)
        status = daemon.wait_for_status(DAY, "blocked")
        self.assertEqual((status["reason"], status["missing"]), ("area B has no forecast", missing))
        daemon.set_time("2030-07-01 12:30")
        self.assertEqual(daemon.operator("POST", PATH + "/clear?wait=60").status, 202)
        self.assertEqual(daemon.metric('tgcd_days{status="blocked"}'), 1)
        self.assertGreater(daemon.metric("tgcd_unpublished_seconds"), 3000)
        late = daemon.request("PUT", PATH + "/forecasts/B", {"load_mw": 1}, daemon.token("B"))
        self.assert_refused(late, 409, "gate_closed")
        daemon.put(PATH + "/forecasts/B", {"load_mw": 400})
        daemon.wait_for_status(DAY, "published")
        self.assertEqual(daemon.metric("tgcd_unpublished_seconds"), 0)

    def test_a_blocked_day_can_be_given_up(self):
        self.daemon.put(PATH + "/forecasts/S", {"load_mw": 100})
        self.daemon.set_time(AT_THE_GATE)
        self.assertIn("area S has no bid", self.daemon.wait_for_status(DAY, "blocked")["reason"])
        self.daemon.ok("DELETE", PATH + "/forecasts/S")
        self.assertEqual(self.daemon.get(PATH)["status"], "skipped")

    def test_inputs_that_are_valid_only_apart_block_the_day_and_the_operator_is_told_early(self):
        daemon = self.daemon
        daemon.put(PATH + "/lines/S-B", {"min_mw": 2000, "max_mw": 2000})
        daemon.put_inputs(self.case, DAY)
        self.assertIn("must send 2000 MW", daemon.get(PATH + "/inputs")["problems"][0])
        status = daemon.ok("POST", PATH + "/clear")
        self.assertEqual(status["status"], "blocked")
        self.assertNotIn("2000", status["reason"])
        daemon.ok("DELETE", PATH + "/lines/S-B")
        daemon.wait_for_status(DAY, "published")

    def test_a_whole_case_for_a_past_day_clears_at_once_and_once_only(self):
        daemon, path = self.daemon, "/v1/days/2021-09-18"
        self.assert_refused(daemon.operator("PUT", path + "/bids/S", {}), 409, "gate_closed")
        daemon.put(path + "/case", two_areas("2021-09-18"))
        daemon.wait_for_status("2021-09-18", "published")
        log = daemon.get("/v1/audit")
        self.assertEqual(daemon.operator("POST", path + "/clear").status, 200)
        self.assertEqual(daemon.get("/v1/audit"), log)


class Published(DaemonTest):
    def setUp(self):
        self.daemon = self.start()
        case = two_areas()
        case["areas"][0]["name"] = "蒙东"
        case["areas"][1]["name"] = case["lines"][0]["id"] = "=1+1"
        self.daemon.put(PATH + "/case", case)
        self.publication = self.daemon.clear(DAY)["publication"]

    def test_the_case_and_result_can_be_checked_without_the_daemon(self):
        for name in "case", "result":
            body = self.daemon.operator("GET", f"{PATH}/{name}").body
            self.assertEqual(hashlib.sha256(body).hexdigest(), self.publication[f"{name}_sha256"])
            (self.daemon.folder / name).write_bytes(body)
        verdict = tgcd("verify", "case", "result", cwd=self.daemon.folder)
        self.assertEqual(verdict.returncode, 0, verdict.stderr)
        own = self.daemon.request("GET", PATH + "/areas/B/check", token=self.daemon.token("B"))
        verdict = tgcd("verify-area", "-", input=own.text)
        self.assertEqual(verdict.returncode, 0, verdict.stderr)

    def test_csv_opens_in_a_spreadsheet(self):
        def rows(name):
            reply = self.daemon.request("GET", f"{PATH}/{name}?format=csv")
            self.assertEqual(reply.headers["Content-Type"], "text/csv; charset=utf-8")
            self.assertTrue(reply.body.startswith(b"\xef\xbb\xbf"))
            return list(csv.reader(io.StringIO(reply.body.decode("utf-8-sig"))))

        prices = rows("prices")
        self.assertEqual(len(prices), 49)
        self.assertEqual(prices[1][:5], [DAY, "01:00", "S", "蒙东", "300"])
        self.assertEqual([float(row[5]) for row in prices[1:25]],
                         self.daemon.get(PATH + "/prices")["areas"]["S"]["certificate_price"])
        self.assertEqual(prices[48], [DAY, "24:00", "B", "'=1+1", "300", ""])
        self.assertEqual(rows("schedules")[1],
                         [DAY, "01:00", "'=1+1", "S", "B", "400", "0", "0", "400", "1000"])

    def test_a_correction_is_a_new_revision_and_the_old_one_stays(self):
        daemon = self.daemon
        before = {name: daemon.operator("GET", f"{PATH}/{name}") for name in
                  ("prices", "schedules", "result", "case", "settlement", "areas/B")}
        unchanged = {"If-None-Match": before["prices"].headers["ETag"]}
        again = daemon.request("GET", PATH + "/prices", headers=unchanged)
        self.assertEqual((again.status, again.body), (304, b""))
        correction = {"reason": "the line was derated", "lines": {"=1+1": {"max_mw": 250}}}
        reply = daemon.operator("POST", PATH + "/revisions?wait=120", correction)
        self.assertEqual((reply.status, reply.json["revision"]), (200, 2))
        after = daemon.request("GET", PATH + "/prices", headers=unchanged).json
        self.assertEqual((after["revision"], after["areas"]["B"]["energy_price"]), (2, 24 * [500]))
        for name, old in before.items():
            self.assertEqual(daemon.operator("GET", f"{PATH}/{name}?revision=1").body, old.body)
        self.assertEqual([one["reason"] for one in daemon.get(PATH + "/revisions")["revisions"]],
                         [None, "the line was derated"])
        self.assert_refused(daemon.operator("GET", PATH + "/prices?revision=3"), 404,
                            "not_published")
        self.assertEqual(daemon.get("/v1/months/2030-07/areas/B")["paid_fen"], 250 * 24 * 300 * 100)

    def test_a_bad_correction_is_refused_by_its_own_fields(self):
        for correction, pointers in (
                ({}, ["/reason"]),
                ({"reason": "x", "bid": {}, "lines": []}, ["/bid", "/lines"]),
                ({"reason": "x", "bids": {"a/b": {}}}, ["/bids/a~1b"]),
                ({"reason": "x", "forecasts": {"B": {"load_mw": [1]}}}, ["/forecasts/B/load_mw"]),
                ({"reason": "x", "bids": {"S": {"units": [7]}}}, ["/bids/S/units/0"]),
                ({"reason": "x", "case": two_areas("2030-07-09")}, ["/case/date"])):
            self.assert_refused(self.daemon.operator("POST", PATH + "/revisions", correction), 422,
                                "invalid_input", pointers)
        self.assertIsNone(self.daemon.get(PATH)["correction"])

    def test_a_study_gives_the_commands_table_and_publishes_nothing(self):
        daemon = self.daemon
        log = daemon.get("/v1/audit")
        spec = {"vary": [{"path": "lines/*/max_mw", "values": [100, 1000]}]}
        study = daemon.ok("POST", PATH + "/studies?wait=120", spec)
        self.assertEqual(study["status"], "done", study)
        (daemon.folder / "spec").write_text(json.dumps(spec))
        direct = tgcd("study", "-", "--spec", daemon.folder / "spec", "--format", "json",
                      input=json.dumps(daemon.get(PATH + "/case")))
        self.assertEqual(study["table"], json.loads(direct.stdout))
        self.assertEqual(daemon.get(f"/v1/studies/{study['id']}"), study)
        misspelt = {"vary": [{"path": "lines/*/max_mv", "values": [1]}]}
        problem = self.assert_refused(daemon.operator("POST", PATH + "/studies", misspelt), 422,
                                      "invalid_input")
        self.assertIn("max_mv", problem["detail"])
        self.assert_refused(daemon.operator("POST", "/v1/days/2030-07-09/studies", spec), 409,
                            "conflict")
        self.assertEqual(daemon.get("/v1/audit"), log)
