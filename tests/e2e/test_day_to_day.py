"""What one day hands to the next: contracts' progress, units' and lines' state, and bids."""
from harness import DaemonTest, two_areas


def july(day):
    return f"2030-07-{day:02}"


class Market(DaemonTest):
    def setUp(self):
        self.daemon = self.start()
        self.case = two_areas()
        self.daemon.put_standing(self.case)

    def clear(self, day, kinds=("forecast", "bid")):
        self.daemon.put_inputs(self.case, day, kinds)
        return self.daemon.clear(day)

    def case_of(self, day):
        return self.daemon.get(f"/v1/days/{day}/case")

    def unit_of(self, day, area):
        areas = {one["id"]: one for one in self.case_of(day)["areas"]}
        return areas[area]["bid"]["units"][0]


class Contracts(Market):
    """6000 MWh remain on 2 July, so each of the 30 days left gets 200."""

    def setUp(self):
        super().setUp()
        self.terms = {"line": "S-B", "month": "2030-07", "energy_mwh": 7000, "delivered_mwh": 1000}
        self.daemon.put("/v1/contracts/c", self.terms)

    def assert_delivered(self, day, mwh):
        self.assertAlmostEqual(self.case_of(day)["contracts"][0]["delivered_mwh"], mwh, delta=0.05)

    def test_a_metered_delivery_replaces_the_scheduled_energy(self):
        meter = f"/v1/contracts/c/deliveries/{july(2)}"
        self.assert_refused(self.daemon.operator("PUT", meter, {"energy_mwh": 1}), 409, "conflict")
        self.clear(july(2))
        self.clear(july(3))
        self.assert_delivered(july(4), 1400)
        for mwh in 150, 170:
            self.daemon.put(meter, {"energy_mwh": mwh})
        self.assert_delivered(july(4), 1370)
        self.assert_delivered(july(3), 1200)
        self.daemon.ok("DELETE", meter)
        self.assert_delivered(july(4), 1400)

    def test_a_new_figure_covers_the_days_published_before_it(self):
        self.clear(july(2))
        self.daemon.put("/v1/contracts/c", dict(self.terms, delivered_mwh=1490))
        self.assert_delivered(july(3), 1490)
        self.daemon.put(f"/v1/contracts/c/deliveries/{july(2)}", {"energy_mwh": 490})
        self.daemon.ok("POST", f"/v1/days/{july(2)}/revisions?wait=120", {"reason": "again"})
        self.assert_delivered(july(3), 1490)
        self.clear(july(3))
        self.assert_delivered(july(4), 1490 + 190)
        days = self.daemon.get("/v1/contracts/c/progress")["days"]
        self.assertEqual([day["counted"] for day in days], [False, True])

    def test_editing_other_terms_forgets_nothing(self):
        self.clear(july(2))
        self.daemon.put("/v1/contracts/c", dict(self.daemon.get("/v1/contracts/c"), price=250))
        self.assert_delivered(july(3), 1200)
        del self.terms["delivered_mwh"]
        self.daemon.put("/v1/contracts/c", self.terms)
        self.assert_delivered(july(3), 1200)

    def test_a_correction_replaces_its_days_energy(self):
        self.clear(july(2))
        correction = {"reason": "outage", "lines": {"S-B": {"max_mw": 5}}}
        self.daemon.ok("POST", f"/v1/days/{july(2)}/revisions?wait=120", correction)
        self.assert_delivered(july(3), 1000 + 5 * 24)

    def test_days_cleared_out_of_order_never_deliver_too_much(self):
        self.clear(july(31))
        self.clear(july(30))
        progress = self.daemon.get("/v1/contracts/c/progress")
        self.assertAlmostEqual(progress["delivered_mwh"], 7000, delta=0.05)
        self.assertNotIn("initial_mw", self.case_of(july(30))["lines"][0])

    def test_a_month_turns_over(self):
        august = {"line": "S-B", "month": "2030-08", "energy_mwh": 3100}
        self.daemon.put("/v1/contracts/next", august)
        self.clear(july(31))
        self.assertEqual([one["id"] for one in self.case_of(july(31))["contracts"]], ["c"])
        self.daemon.put("/v1/contracts/c", august)
        self.clear("2030-08-01")
        self.assertEqual([(one["id"], one["delivered_mwh"]) for one in
                          self.case_of("2030-08-01")["contracts"]], [("c", 0), ("next", 0)])
        self.clear("2030-08-02")
        paid = [self.daemon.get(f"/v1/days/2030-08-0{day}/areas/B")["settlement"]["paid_fen"]
                for day in (1, 2)]
        self.assertEqual(self.daemon.get("/v1/months/2030-08/areas/B")["paid_fen"], sum(paid))


class CarriedState(Market):
    def setUp(self):
        super().setUp()
        self.cheap = self.case["areas"][0]["bid"]["units"][0]
        self.dear = self.case["areas"][1]["bid"]["units"][0]
        self.cheap.update(min_mw=50, initial={"on": True, "mw": 500, "hours": 5})
        self.dear.update(min_mw=50, initial={"on": True, "mw": 50, "hours": 1}, min_up_hours=4)
        self.clear(july(2))
        del self.cheap["initial"], self.dear["initial"]

    def test_units_and_lines_start_where_they_were_left(self):
        self.clear(july(3))
        self.assertEqual(self.unit_of(july(3), "S")["initial"], {"on": 1, "mw": 500, "hours": 29})
        self.assertEqual(self.unit_of(july(3), "B")["initial"], {"on": 0, "mw": 0, "hours": 21})
        self.assertEqual(self.case_of(july(3))["lines"][0]["initial_mw"], 400)
        self.assertEqual(self.unit_of(july(6), "B")["initial"]["hours"], 21 + 3 * 24)

    def test_a_bid_or_a_days_limits_may_say_otherwise(self):
        self.cheap["initial"] = {"on": False}
        self.daemon.put_inputs(self.case, july(3))
        self.daemon.put(f"/v1/days/{july(3)}/lines/S-B", {"initial_mw": 7})
        self.assertEqual(self.unit_of(july(3), "S")["initial"], {"on": False})
        self.assertEqual(self.case_of(july(3))["lines"][0]["initial_mw"], 7)

    def test_a_day_clears_however_its_units_and_lines_have_changed(self):
        self.cheap.update(max_mw=200, ramp_down_mw_per_hour=1)
        self.dear.update(must_run=True, min_down_hours=40)
        self.daemon.put("/v1/lines/S-B", {"from": "S", "to": "B", "ramp_mw_per_hour": 1,
                                          "max_mw": [1000] + 23 * [0]})
        self.daemon.put("/v1/areas/S", {"security": [{"id": "s", "limit_mw": 900,
                                                      "units": {"retired": 1}}]})
        self.clear(july(3))
        self.assertEqual(self.unit_of(july(3), "S")["initial"]["mw"], 200)
        self.assertIn("unit retired", str(self.daemon.get(f"/v1/days/{july(3)}/areas/S")))

    def test_a_line_that_was_turned_round_starts_free(self):
        self.daemon.put("/v1/lines/S-B", {"from": "B", "to": "S", "max_mw": 1000})
        self.assertNotIn("initial_mw", self.case_of(july(3))["lines"][0])

    def test_a_whole_case_is_taken_as_it_is(self):
        self.daemon.put(f"/v1/days/{july(3)}/case", two_areas(july(3)))
        self.daemon.clear(july(3))
        self.assertEqual(self.case_of(july(3)), two_areas(july(3)))

    def test_an_area_that_sends_no_bid_keeps_its_last_and_the_result_says_so(self):
        daemon, path = self.daemon, f"/v1/days/{july(3)}"
        daemon.put(f"/v1/days/{july(9)}/bids/S", {})
        daemon.put(path + "/bids/B", self.case["areas"][1]["bid"])
        self.assertIn({"area": "S", "input": "bid", "blocks": False, "carried_from": july(2)},
                      daemon.get(path)["missing"])
        publication = self.clear(july(3), ["forecast"])["publication"]
        self.assertEqual(publication["carried_bids"], {"S": july(2)})
        self.assertEqual(self.unit_of(july(3), "S")["initial"]["hours"], 29)
        self.assertIn(f"area S sent no bid, so its bid for {july(2)} was kept",
                      daemon.get(path + "/result")["warnings"])
        correction = {"reason": "S's bid was lost", "bids": {"S": self.case["areas"][0]["bid"]}}
        publication = daemon.ok("POST", path + "/revisions?wait=120", correction)["publication"]
        self.assertEqual((publication["carried_bids"], publication["warnings"]), ({}, []))
        self.assertEqual(self.unit_of(july(3), "S")["initial"]["hours"], 29)

    def test_a_last_bid_that_new_rules_forbid_is_not_kept(self):
        daemon, path = self.daemon, f"/v1/days/{july(3)}"
        daemon.put("/v1/rules", {"energy_price_limits": [0, 450]})
        daemon.put_inputs(self.case, july(3), ["forecast"])
        status = daemon.ok("POST", path + "/clear")
        self.assertEqual((status["status"], status["reason"]),
                         ("blocked", "area B has no bid, and none that can be kept"))
        self.assertIn("/areas/B/bid/units/0/price", daemon.get(path + "/inputs")["problems"][0])
        for gone in "lines/S-B", "areas/B":
            daemon.ok("DELETE", f"/v1/{gone}")
        daemon.clear(july(3))
        self.assertEqual(list(daemon.get(path + "/prices")["areas"]), ["S"])
        self.assertEqual(list(daemon.get(f"/v1/days/{july(2)}/prices")["areas"]), ["B", "S"])


class Stores(Market):
    """Wind that is paid to run fills S's store, which is too dear to empty."""

    def setUp(self):
        super().setUp()
        self.daemon.put("/v1/rules", {"energy_price_limits": [-100, 3000]})
        self.store = {"id": "pumps", "charge_mw": 10, "discharge_mw": 10, "energy_mwh": 1000,
                      "efficiency": 0.5, "price": 2000}
        seller = self.case["areas"][0]
        seller["forecast"]["renewables_mw"] = {"wind": 900}
        seller["bid"].update(renewable_price=-10, storage=[self.store])
        self.store["initial_mwh"] = 30
        self.clear(july(2))

    def store_of(self, day):
        return self.case_of(day)["areas"][1]["bid"]["storage"][0]

    def test_a_level_carries_from_day_to_day_in_a_kept_bid_and_through_a_correction(self):
        self.clear(july(3), ["forecast"])
        self.assertEqual(self.store_of(july(3))["initial_mwh"], 150)
        del self.store["initial_mwh"]
        self.daemon.ok("POST", f"/v1/days/{july(3)}/revisions?wait=120",
                       {"reason": "S's bid was lost", "bids": {"S": self.case["areas"][0]["bid"]}})
        self.assertEqual(self.store_of(july(3))["initial_mwh"], 150)
        self.daemon.put_inputs(self.case, july(4))
        self.assertEqual(self.store_of(july(4))["initial_mwh"], 270)

    def test_a_bid_may_say_otherwise_and_a_smaller_store_starts_full(self):
        self.daemon.put_inputs(self.case, july(3))
        self.assertEqual(self.store_of(july(3))["initial_mwh"], 30)
        del self.store["initial_mwh"]
        self.store["energy_mwh"] = 100
        self.clear(july(3))
        self.assertEqual(self.store_of(july(3))["initial_mwh"], 100)


class ColdStarts(Market):
    def test_time_off_adds_up_over_days_and_prices_the_start(self):
        dear = self.case["areas"][1]["bid"]["units"][0]
        dear.update(min_mw=50, start_cost=100, initial={"on": False, "hours": 10},
                    cold_starts=[{"after_hours": 48, "cost": 700}])
        self.clear(july(2))
        del dear["initial"]
        self.clear(july(3))
        dear["must_run"] = True
        self.clear(july(4))
        self.assertEqual(self.unit_of(july(4), "B")["initial"]["hours"], 58)
        self.assertEqual(self.daemon.get(f"/v1/days/{july(4)}/result")["cost"],
                         24 * (450 * 300 + 50 * 500) + 700)

    def test_a_unit_with_no_known_stop_stays_at_its_coldest(self):
        self.case["areas"][1]["bid"]["units"][0].update(
            min_mw=50, cold_starts=[{"after_hours": 48, "cost": 700}])
        self.clear(july(2))
        self.assertEqual(self.unit_of(july(3), "B")["initial"], {"on": False, "mw": 0})


class Corridors(Market):
    def setUp(self):
        super().setUp()
        self.daemon.put("/v1/corridors/west", {"lines": {"S-B": 0.5}, "max_mw": 150})

    def corridor_of(self, day):
        return self.daemon.request("GET", f"/v1/days/{day}/schedules").json["corridors"]["west"]

    def test_a_corridor_limits_every_day_unless_the_day_or_a_correction_says_otherwise(self):
        daemon = self.daemon
        daemon.put(f"/v1/days/{july(2)}/corridors/west", {"max_mw": 100})
        self.clear(july(2))
        self.clear(july(3))
        first = self.corridor_of(july(2))
        self.assertEqual((first["lines"], first["max_mw"], first["flow_mw"]),
                         ({"S-B": 0.5}, 24 * [100], 24 * [100]))
        self.assertAlmostEqual(first["shadow_price"][0], (500 - 300) / 0.5, places=3)
        self.assertEqual(daemon.get(f"/v1/days/{july(2)}/areas/B")["corridors"], {"west": first})
        self.assertEqual(self.corridor_of(july(3))["flow_mw"], 24 * [150])
        daemon.ok("POST", f"/v1/days/{july(3)}/revisions?wait=120",
                  {"reason": "derated", "corridors": {"west": {"max_mw": 50}}})
        self.assertEqual(self.corridor_of(july(3))["flow_mw"], 24 * [50])

    def test_a_corridor_and_its_limits_are_checked_with_the_lines(self):
        daemon, limits = self.daemon, f"/v1/days/{july(2)}/corridors"
        for path in "/v1/corridors/east", limits + "/west":
            self.assert_refused(daemon.operator("PUT", path, {"lines": {"S-X": 1}, "max_mw": 1}),
                                422, "invalid_input", ["/lines/S-X"])
        self.assertIn("did you mean west?", daemon.operator("PUT", limits + "/wesst", {}).text)
        self.assert_refused(daemon.operator("DELETE", "/v1/lines/S-B"), 409, "conflict")
        daemon.put(limits + "/west", {"max_mw": 24 * [7]})
        self.assert_refused(daemon.operator("PUT", "/v1/rules", {"period_minutes": 15}), 409,
                            "conflict")
        daemon.put(f"/v1/days/{july(2)}/case", two_areas())
        self.assertEqual(daemon.operator("GET", limits + "/west").status, 404)
