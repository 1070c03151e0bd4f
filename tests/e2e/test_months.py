"""Closing a month, what comes after it, contracts' ids across months, and a month's prices."""
import csv
import io

from harness import DaemonTest, tgcd, two_areas

JULY, AUGUST, SEPTEMBER = (f"/v1/months/2030-0{month}" for month in (7, 8, 9))
FIRST, SECOND = "2030-07-02", "2030-07-03"
# Each day schedules 240 MWh of it, and trades the other 9,360 MWh at 300.
CONTRACT = {"line": "S-B", "month": "2030-07", "energy_mwh": 7200, "price": 310}
SPOT_FEN = 9360 * 300 * 100


class Market(DaemonTest):
    def setUp(self):
        self.daemon = daemon = self.start()
        case = two_areas()
        case["areas"].append({"id": "Z", "forecast": {"load_mw": 0}, "bid": {}})
        self.case = case
        daemon.put_standing(case)
        daemon.put("/v1/contracts/K", CONTRACT)
        self.clear(FIRST)
        self.clear(SECOND)

    def clear(self, day):
        self.daemon.put_inputs(self.case, day)
        return self.daemon.clear(day)

    def meter(self, day, energy_mwh):
        self.daemon.put(f"/v1/contracts/K/deliveries/{day}", {"energy_mwh": energy_mwh})

    def close(self, month, query=""):
        return self.daemon.operator("POST", f"{month}/close{query}", {"reason": "all is in"})


class Closing(Market):
    def setUp(self):
        super().setUp()
        self.meter(FIRST, 200.5)

    def test_only_a_month_that_is_over_and_done_can_be_closed_and_only_once(self):
        daemon = self.daemon
        daemon.put("/v1/days/2030-07-09/bids/S", {})
        self.assertIn("not over", self.assert_refused(self.close(JULY), 409, "conflict")["detail"])
        daemon.set_time("2030-08-01 00:01")
        self.assertIn("2030-07-09",
                      self.assert_refused(self.close(JULY), 409, "conflict")["detail"])
        daemon.ok("POST", "/v1/days/2030-07-09/give-up", {"reason": "no forecasts"})
        self.assert_refused(daemon.operator("POST", JULY + "/close", {}), 422, "invalid_input",
                            ["/reason"])
        tried = self.close(JULY, "?dry_run=true").json
        self.assertEqual(daemon.get(JULY)["status"], "open")
        self.assertEqual(self.close(JULY).json, tried)
        self.assertEqual(daemon.get(JULY + "/settlement"), tried)
        status = daemon.request("GET", JULY).json
        self.assertEqual((status["status"], status["reason"]), ("closed", "all is in"))
        self.assert_refused(self.close(JULY), 409, "conflict")

    def test_contracts_settle_on_metered_energy_and_the_rest_is_stated(self):
        daemon = self.daemon
        self.assertEqual(daemon.get(JULY + "/areas/B")["paid_fen"], 2 * SPOT_FEN + 480 * 31000)
        daemon.set_time("2030-08-01 09:00")
        month = self.close(JULY).json
        contract_fen = round(440.5 * 31000)
        paid_fen = 2 * SPOT_FEN + contract_fen
        buyer, seller = (daemon.get(f"{JULY}/areas/{area}") for area in "BS")
        self.assertEqual((buyer["paid_fen"], buyer["net_fen"], buyer["due_fen"], seller["due_fen"]),
                         (paid_fen, -paid_fen, -paid_fen, paid_fen))
        for side in buyer["purchases"], seller["sales"]:
            self.assertEqual(side["contracts"]["K"],
                             {"energy_mwh": 440.5, "amount_fen": contract_fen})
            for trade in side, side["lines"]["S-B"], month["lines"]["S-B"]:
                self.assertEqual((trade["contract_mwh"], trade["contracts_fen"]),
                                 (440.5, contract_fen))
        totals = month["totals"]
        self.assertEqual((totals["payments_fen"], totals["receipts_fen"], totals["contracts_fen"]),
                         (paid_fen, paid_fen, contract_fen))
        self.assertEqual(buyer["contracts"], {"K": {
            "line": "S-B", "from": "S", "to": "B", "energy_mwh": 7200, "delivered_mwh": 440.5,
            "undelivered_mwh": 6759.5}})
        self.assertEqual(daemon.get(JULY + "/areas/Z")["contracts"], {})

    def test_later_changes_are_adjustments_in_the_next_open_month_and_are_booked_once(self):
        daemon = self.daemon
        daemon.set_time("2030-08-01 09:00")
        self.close(JULY)
        closed = [daemon.operator("GET", JULY + path).body for path in ("/settlement", "/areas/B")]
        daemon.ok("POST", f"/v1/days/{SECOND}/revisions?wait=120",
                  {"reason": "derated", "lines": {"S-B": {"max_mw": 300}}})
        self.meter(FIRST, 210.5)
        buyer = daemon.get(AUGUST + "/areas/B")
        expected = [(FIRST, None, -10 * 31000), (SECOND, "derated", 2400 * 30000)]
        self.assertEqual([(one["date"], one["reason"], one["net_fen"])
                          for one in buyer["adjustments"]], expected)
        self.assertEqual((buyer["net_fen"], buyer["due_fen"]), (0, 2400 * 30000 - 10 * 31000))
        self.assert_refused(daemon.operator("GET", AUGUST + "/areas/Z"), 404, "not_published")

        daemon.set_time("2030-09-01 09:00")
        self.close(AUGUST)
        self.assertNotIn("adjustments", daemon.get(SEPTEMBER + "/settlement"))
        daemon.ok("DELETE", f"/v1/contracts/K/deliveries/{FIRST}")
        daemon.put("/v1/days/2030-07-20/case", two_areas("2030-07-20"))
        daemon.wait_for_status("2030-07-20", "published")
        self.assertEqual([(one["date"], one["net_fen"])
                          for one in daemon.get(SEPTEMBER + "/areas/S")["adjustments"]],
                         [(FIRST, round(29.5 * 31000)), ("2030-07-20", 9600 * 30000)])
        self.assertEqual(daemon.get(AUGUST + "/areas/B")["adjustments"], buyer["adjustments"])
        self.assertEqual([daemon.operator("GET", JULY + path).body
                          for path in ("/settlement", "/areas/B")], closed)
        self.assertEqual(tgcd("audit", "--db", daemon.db).returncode, 0)

    def test_months_closed_out_of_order_book_each_change_once(self):
        self.daemon.set_time("2030-09-01 09:00")
        self.close(AUGUST)
        self.meter(FIRST, 100)
        self.close(JULY)
        self.meter(FIRST, 101)
        self.assertEqual(self.daemon.get(SEPTEMBER + "/areas/S")["due_fen"], 31000)


class Contracts(Market):
    def codes(self, reply):
        return [warning["code"] for warning in reply.get("warnings", [])]

    def test_a_month_keeps_its_contract_when_the_id_goes_to_another(self):
        daemon = self.daemon
        august = dict(CONTRACT, month="2030-08", energy_mwh=3100, delivered_mwh=31)
        for query in "?dry_run=true", "":
            self.assertEqual(self.codes(daemon.put("/v1/contracts/K" + query, august)),
                             ["contract_id_reused"])
        self.assertEqual(self.codes(daemon.put("/v1/contracts/K", dict(august, price=1))), [])
        self.assertEqual(daemon.get("/v1/contracts/K/progress")["delivered_mwh"], 31)
        daemon.ok("DELETE", "/v1/contracts/K")
        self.assert_refused(daemon.operator("DELETE", "/v1/lines/S-B"), 409, "conflict")
        self.meter(FIRST, 200)
        self.assertEqual(daemon.get("/v1/days/2030-07-04/case")["contracts"],
                         [dict(CONTRACT, id="K", delivered_mwh=440)])
        self.assertEqual(daemon.get(JULY + "/contracts/K")["delivered_mwh"], 440)
        self.assertEqual(daemon.get("/v1/days/2030-08-01/case")["contracts"], [])
        self.assertEqual(self.codes(daemon.put("/v1/contracts/K", dict(august, month="2030-09"))),
                         ["contract_id_reused"])

    def test_a_mistyped_month_is_put_right(self):
        self.daemon.put("/v1/contracts/L", dict(CONTRACT, month="2030-09"))
        moved = self.daemon.put("/v1/contracts/L", dict(CONTRACT, month="2030-08"))
        self.assertEqual(self.codes(moved), ["contract_moved"])
        self.assertEqual(self.daemon.get("/v1/days/2030-09-01/case")["contracts"], [])

    def test_a_month_that_begins_with_no_contracts_is_warned_of_once(self):
        self.assertEqual(self.codes(self.daemon.get("/v1/days/2030-08-01/inputs")),
                         ["month_without_contracts"])
        self.assertEqual(self.clear("2030-08-01")["publication"]["warnings"],
                         ["2030-08 begins with no contracts"])
        self.assertEqual(self.clear("2030-08-02")["publication"]["warnings"], [])


class Prices(Market):
    def test_a_range_of_days_comes_in_one_request(self):
        daemon = self.daemon
        daemon.ok("POST", f"/v1/days/{FIRST}/revisions?wait=120", {"reason": "again"})
        path = "/v1/prices?from=2030-07-01&to=2030-10-01"
        self.assertEqual(daemon.request("GET", path).json["days"],
                         [daemon.get(f"/v1/days/{day}/prices") for day in (FIRST, SECOND)])

        def rows(target):
            return list(csv.reader(io.StringIO(daemon.request("GET", target).text)))

        first, second = (rows(f"/v1/days/{day}/prices?format=csv") for day in (FIRST, SECOND))
        self.assertEqual(rows(path + "&format=csv"), first + second[1:])
        self.assertEqual(rows("/v1/prices?from=2030-06-01&to=2030-06-01&format=csv"), first[:1])
        for query in ("", "from=2030-07-01", "from=2030-07-02&to=2030-07-01",
                      "from=2030-07-01&to=2030-10-02", "from=2030-02-30&to=2030-03-01"):
            self.assert_refused(daemon.request("GET", f"/v1/prices?{query}"), 400, "bad_request")
