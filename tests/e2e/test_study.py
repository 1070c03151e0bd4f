"""`tgcd study` and `tgcd market-power`, on markets small enough to work out by hand."""
import copy
import csv
import io
import json
import os
import pathlib
import subprocess
import tempfile
import unittest
import zipfile

from harness import DaemonTest

EXAMPLES = pathlib.Path(__file__).resolve().parents[2] / "examples"


def area(name, load, units, wind=None, **more):
    forecast = {"load_mw": load, **({"renewables_mw": {"wind": wind}} if wind else {})}
    bid = {"units": [{"id": f"{name}{i + 1}", "max_mw": mw, "price": price}
                     for i, (mw, price) in enumerate(units)]}
    return {"id": name, "forecast": forecast, "bid": bid, **more}


def line(seller, buyer, max_mw=1000):
    return {"id": f"{seller}-{buyer}", "from": seller, "to": buyer, "max_mw": max_mw}


# C takes all 60 MW of A and 40 MW of B, whose cost of 300 sets every price.
RIVALS = {
    "date": "2026-07-02",
    "areas": [area("A", 0, [(60, 200)]), area("B", 0, [(500, 300)]), area("C", 100, [(500, 500)])],
    "lines": [line("A", "C"), line("B", "C")],
}

# C owes 20 MW of certificates; A has 30 MW of free wind, and the line carries 25 MW.
WINDY = {
    "date": "2026-07-02",
    "areas": [area("A", 0, [], wind=[30] * 24),
              area("C", 100, [(500, 500)], quota={"share": 0.2, "penalty": 900})],
    "lines": [line("A", "C", 25)],
}


class StudyCase(unittest.TestCase):
    def run_tgcd(self, case, *arguments, spec=None, command="study"):
        with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
            json.dump(spec, file)
            file.flush()
            arguments += ("--spec", file.name) if spec is not None else ()
            return subprocess.run([os.environ["TGCD"], command, "-", *arguments],
                                  input=json.dumps(case), capture_output=True, encoding="utf-8")

    def output(self, case, *arguments, **more):
        done = self.run_tgcd(case, *arguments, **more)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def study(self, case, *arguments, **more):
        return json.loads(self.output(case, "--format=json", *arguments, **more))

    def assert_figures(self, found, **expected):
        for name, value in expected.items():
            self.assertAlmostEqual(found[name], value, delta=abs(value) * 1e-4 + 1e-3, msg=name)

    def assert_refused(self, case, words, *arguments, **more):
        done = self.run_tgcd(case, *arguments, **more)
        self.assertIn(done.returncode, (1, 2), done.stderr)
        self.assertEqual(done.stdout, "")
        self.assertIn(words, done.stderr)


class Sweeps(StudyCase):
    def test_prices_volumes_splits_and_profits(self):
        study = self.study(RIVALS, "--vary", "areas/B/bid/units/B1/price=300,600")
        cheap, dear = (point["areas"] for point in study["points"])
        self.assert_figures(cheap["A"], energy_price=300, sold_mwh=1440, profit=100 * 1440)
        self.assert_figures(cheap["C"], bought_mwh=2400, profit=-300 * 2400)
        self.assert_figures(cheap["C"]["split"], A=0.6, B=0.4)
        self.assert_figures(dear["A"], energy_price=500, profit=300 * 1440)
        self.assert_figures(dear["C"]["split"], A=1, B=0)
        self.assertIsNone(cheap["C"]["certificate_price"])
        self.assertIsNone(cheap["C"]["quota_fulfilment"])

    def test_quota_and_curtailment(self):
        study = self.study(WINDY, "--vary", "areas/*/quota/share=0.2,0.5")
        met, missed = (point["areas"] for point in study["points"])
        self.assert_figures(met["A"], curtailment_mwh=5 * 24)
        self.assert_figures(met["C"], quota_fulfilment=1, quota_shortfall_mwh=0)
        self.assert_figures(missed["C"], quota_fulfilment=0.5, quota_shortfall_mwh=25 * 24,
                            green_bought_mwh=25 * 24)

    def test_a_point_is_the_clearing_of_the_edited_case(self):
        edited = copy.deepcopy(WINDY)
        edited["areas"][0]["forecast"]["renewables_mw"]["wind"] = [15] * 24
        edited["lines"][0]["tariff"] = 7.5
        edited["rules"] = {"lost_load_price": 400}
        result = json.loads(self.output(edited, command="clear"))
        point, = self.study(WINDY, "--vary", "areas/*/forecast/renewables_mw/wind*=0.5",
                            "--vary", "/lines/*/tariff=7.5",
                            "--vary", "rules/lost_load_price=400")["points"]
        self.assertEqual(point["cost"], result["cost"])
        self.assertEqual(point["warnings"].split().count("lost_load"), 1)
        for name, figures in point["areas"].items():
            self.assertEqual(figures["profit"], result["areas"][name]["profit"])

    def test_one_period_of_a_series_and_the_period_length(self):
        point, = self.study(WINDY, "--vary", "areas/A/forecast/renewables_mw/wind/3=0")["points"]
        self.assert_figures(point["areas"]["A"], sold_mwh=25 * 23)
        for point in self.study(RIVALS, "--vary", "period_minutes=60,15")["points"]:
            self.assert_figures(point["areas"]["A"], sold_mwh=1440)

    def test_grids_ranges_and_fields_in_step(self):
        spec = {"vary": [{"path": "lines/A-C/loss", "from": 0.3, "to": 0.1, "step": -0.1}]}
        arguments = ("--vary", "lines/A-C,B-C/tariff=1,2", "--with", "areas/C/retail_price=7:8:1")
        study = self.study(RIVALS, *arguments, spec=spec)
        self.assertEqual(study["fields"],
                         ["lines/A-C/loss", "lines/A-C,B-C/tariff", "areas/C/retail_price"])
        self.assertEqual([point["values"] for point in study["points"]],
                         [[loss, *pair] for loss in (0.3, 0.2, 0.1) for pair in ([1, 7], [2, 8])])
        for threads in "1", "5":
            self.assertEqual(self.study(RIVALS, *arguments, "--threads", threads, spec=spec), study)

    def test_flags_and_choices(self):
        case = {**WINDY, "lines": [line("A", "B"), line("B", "C")],
                "areas": [*WINDY["areas"], area("B", 0, [])]}
        study = self.study(case, "--vary", "rules/certificate_transit=false,true",
                           "--vary", "areas/C/quota/matching=period")
        self.assertEqual([point["values"] for point in study["points"]],
                         [[False, "period"], [True, "period"]])
        self.assertEqual([point["areas"]["C"]["quota_fulfilment"] for point in study["points"]],
                         [0, 1])

    def test_the_pricing_rule_is_the_cases_unless_the_spec_says(self):
        case = {"date": "2026-07-02", "areas": [area("A", 50, [(100, 200)])]}
        case["areas"][0]["bid"]["units"][0]["no_load_cost"] = 1000
        for options, pricing, prices in [
            (["--vary=rules/spill_price=1"], "marginal", [200]),
            (["--vary=rules/spill_price=1", "--pricing=convex_hull"], "convex_hull", [210]),
            (["--vary=rules/pricing=marginal,convex_hull"], None, [200, 210]),
        ]:
            study = self.study(case, *options)
            self.assertEqual(study["pricing"], pricing)
            self.assertEqual([p["areas"]["A"]["energy_price"] for p in study["points"]], prices)

    def test_reserve_stores_and_corridors(self):
        case = copy.deepcopy(RIVALS)
        case["corridors"] = [{"id": "gorge", "lines": {"A-C": 1, "B-C": 1}, "max_mw": 1000}]
        case["areas"][2]["bid"]["storage"] = [{"id": "pumped", "charge_mw": 9, "discharge_mw": 9,
                                               "energy_mwh": 90, "initial_mwh": 90, "price": 1}]
        point, = self.study(case, "--vary=corridors/gorge/max_mw=70",
                            "--vary=areas/C/bid/storage/pumped/final_mwh=30",
                            "--vary=areas/A/forecast/reserve_mw=20")["points"]
        self.assert_figures(point["corridor_price"], gorge=200)
        self.assert_figures(point["areas"]["C"], discharge_mwh=60, bought_mwh=70 * 24)
        self.assert_figures(point["areas"]["A"], reserve_price=100, sold_mwh=40 * 24)

    def test_odd_ids_stay_text_in_every_format(self):
        name = "=1+1,新疆"
        case = {**RIVALS, "areas": [area(name, 0, [(60, 200)]), RIVALS["areas"][2]],
                "lines": [line(name, "C")]}
        vary = f"--vary=areas/{name}/bid/units/*/max_mw=50"
        self.assert_figures(self.study(case, vary)["points"][0]["areas"][name], sold_mwh=1200)
        self.assertIn(f"{name} 100.0%", self.output(case, vary))
        seller, buyer = csv.DictReader(io.StringIO(self.output(case, vary, "--format=csv")[1:]))
        self.assertEqual((seller["area"], seller["sold_mwh"]), ("'" + name, "1200"))
        self.assertEqual(buyer[f"split/{name}"], "1")


class Refusals(StudyCase):
    def test_bad_paths_and_values(self):
        for vary, words in [
            ("areas/C/quota/penalti=1", '"penalty"'),
            ("areas/C/qouta/share=0.1", '"quota"'),
            ("areas/*/qouta/share=0.1", '"quota"'),
            ("areas/*/forecast/renewables_mw/wnid=5", '"wind"'),
            ("areas/A/forecast/lode_mw*=2", '"load_mw"'),
            ("areas/A,X/retail_price=1", 'no "X"'),
            ("areas/*/bid/units/C1,C9/price=1", 'no "C9"'),
            ("areas/A/forecast/renewables_mw/wind/24=1", 'no "24"'),
            ("lines/*/tariff*=2", "to scale"),
            ("lines/A-C/from=1", "not a number"),
            ("areas/C/quota=1", "not a number"),
            ("lines/A-C/green_only=1", "true or false"),
            ("lines/A-C/id=day", "not a choice"),
            ("lines/A-C/tariff=dear", "/vary/0/values/0"),
            ("lines/A-C/tariff*=true", "/vary/0/values/0"),
            ("lines/A-C/tariff=true", "with lines/A-C/tariff=true the case is invalid"),
            ("lines/A-C/tariff=5:1:1", "is empty"),
            ("lines/A-C/tariff=1:5:0", "must not be 0"),
            ("lines/A-C/tariff=0:1:1e-9", "limit is 10000"),
            ("lines/A-C/tariff=", "wants PATH="),
            ("lines/A-C/tariff=1,nan", "wants PATH="),
            ("lines/A-C/tariff=1:2", "wants PATH="),
            ("areas/C/quota/share=0.1,7,0.2", "with areas/C/quota/share=7 the case is invalid"),
        ]:
            with self.subTest(vary):
                self.assert_refused(WINDY, words, "--vary", vary)

    def test_bad_combinations(self):
        tariffs = "--vary=lines/*/tariff=0:100:1"
        self.assert_refused(WINDY, "varied twice", tariffs, "--vary=lines/A-C/tariff=1")
        self.assert_refused(WINDY, "limit of 10000", tariffs, "--vary=lines/*/max_mw=0:100:1")
        self.assert_refused(WINDY, "that has 101", tariffs, "--with=lines/*/max_mw=1,2")
        self.assert_refused(WINDY, "must follow", "--with=lines/*/max_mw=1,2", tariffs)
        self.assert_refused(WINDY, "say what to study")
        self.assert_refused({**WINDY, "date": "soon"}, "/date", tariffs)
        self.assert_refused({**WINDY, "lines": []}, "no seller", command="market-power")

    def test_bad_specs(self):
        posted = {"kind": "posted-prices"}
        for spec, words in [
            ([], "must be an object"),
            ({"vary": []}, "/vary: is empty"),
            ({"vary": [{"path": "lines/*/tariff", "values": []}]}, "/vary/0/values: is empty"),
            ({"vary": [{"path": "lines/*/tariff", "value": [1]}]}, '"values"'),
            ({"vary": [{"path": "lines/*/tariff", "values": [1], "to": 2}]}, "not both"),
            ({**posted, "pricing": "hull"}, "/pricing"),
            ({"kind": "monopoly"}, "/kind"),
            ({"kind": "market-power", "markups": [10]}, "/markups/0"),
            ({**posted, "prices": {"C": {"energy_price": 1}}}, "/prices/C"),
            ({**posted, "prices": {"A": {"energy_price": 1e6}}}, "/prices/A/energy_price"),
        ]:
            with self.subTest(spec):
                self.assert_refused(WINDY, words, spec=spec)


class MarketPower(StudyCase):
    def test_only_the_price_setter_gains_and_only_until_it_is_undercut(self):
        study = self.study(RIVALS, "--markups", "0.1,1", command="market-power")
        a_little, a_much, b_little, b_much = study["screen"]
        self.assertEqual((b_little["seller"], b_little["markup"]), ("B", 0.1))
        self.assert_figures(a_little, seller_gain=0, buyers_loss=0)
        self.assert_figures(a_much, seller_gain=-100 * 1440, sold_change_mwh=-1440,
                            added_cost=100 * 1440)
        self.assert_figures(b_little, seller_gain=30 * 960, buyers_loss=30 * 2400,
                            other_sellers_gain=30 * 1440, added_cost=0, energy_price_change=30)
        self.assert_figures(b_much, seller_gain=0, buyers_loss=200 * 2400, added_cost=200 * 960)
        spec = {"kind": "market-power", "markups": [0.1, 1]}
        self.assertEqual(self.study(RIVALS, spec=spec), study)

    def test_cold_starts_are_marked_up_and_reach_hull_prices(self):
        case = copy.deepcopy(RIVALS)
        case["areas"][1]["bid"]["units"][0].update(
            cold_starts=[{"after_hours": 5, "cost": 120000}], initial={"on": False, "hours": 9})
        for pricing, change in ([], 31), (["--pricing=marginal"], 30):
            study = self.study(case, "--markups=0.1", *pricing, command="market-power")
            self.assert_figures(study["screen"][1], energy_price_change=change, added_cost=0)

    def test_certificates_are_marked_up_and_valued_at_their_true_floor(self):
        case = copy.deepcopy(WINDY)
        case["areas"][0]["bid"]["certificate_floor"] = 40
        row, = self.study(case, "--markups", "0.5", command="market-power")["screen"]
        self.assert_figures(row, certificate_price_change=20, added_cost=0)
        self.assertAlmostEqual(row["seller_gain"], row["buyers_loss"], delta=1)


class PostedPrices(StudyCase):
    def test_buyers_order_by_the_posted_prices_and_not_by_costs(self):
        prices = {"A": {"energy_price": 450}, "B": {"energy_price": 400}}
        spec = {"kind": "posted-prices", "prices": prices, "markups": [0, 0.5]}
        game, posted, too_dear = self.study(RIVALS, spec=spec)["points"]
        self.assertEqual([game["values"], posted["values"]], [["game", None], ["posted", 0]])
        self.assertAlmostEqual(posted["areas"]["B"]["profit"], 100 * 2400, delta=50)
        self.assertAlmostEqual(posted["areas"]["C"]["profit_change"], -100 * 2400, delta=50)
        self.assertAlmostEqual(posted["cost"] - game["cost"], 100 * 1440, delta=50)
        self.assertLess(too_dear["areas"]["C"]["bought_mwh"], 0.5)

    def test_a_line_still_ramps_down_from_the_night_before(self):
        case = copy.deepcopy(RIVALS)
        case["lines"][1].update(initial_mw=90, ramp_mw_per_hour=30)
        spec = {"kind": "posted-prices", "prices": {"B": {"energy_price": 900}}}
        _, posted = self.study(case, spec=spec)["points"]
        self.assertAlmostEqual(posted["areas"]["B"]["sold_mwh"], 60 + 30, delta=0.1)

    def test_reserve_and_spent_water_are_not_for_sale(self):
        case = copy.deepcopy(RIVALS)
        case["areas"][0]["forecast"]["reserve_mw"] = 50
        case["areas"][0]["bid"]["sell"] = [{"id": "water", "mw": 80, "price": 0, "max_mwh": 480}]
        spec = {"kind": "posted-prices", "prices": {"A": {"energy_price": 250}}}
        _, posted = self.study(case, spec=spec)["points"]
        self.assert_figures(posted["areas"]["A"], sold_mwh=30 * 24)
        self.assert_figures(posted["areas"]["C"], bought_mwh=100 * 24)

    def test_an_area_that_buys_and_sells(self):
        case = {**RIVALS, "lines": [line("A", "B"), line("B", "C")],
                "areas": [RIVALS["areas"][0], area("B", 50, [(500, 300)]), RIVALS["areas"][2]]}
        spec = {"kind": "posted-prices", "prices": {"A": {"energy_price": 250}}}
        _, posted = self.study(case, spec=spec)["points"]
        self.assert_figures(posted["areas"]["B"], bought_mwh=50 * 24, sold_mwh=100 * 24)


def on_day(day, load, areas=RIVALS["areas"][:2]):
    return {"date": day, "areas": [*areas, area("C", load, [(500, 500)])],
            "lines": [line(seller["id"], "C") for seller in areas]}


class Ranges(DaemonTest):
    """A alone supplies 50 MW at 200 on the first day, and B sets 300 for 100 MW on the second."""

    TARIFFS = {"vary": [{"path": "lines/A-C/tariff", "values": [0, 10]}]}

    def setUp(self):
        self.daemon = self.start()
        self.cases = [on_day("2030-07-02", 50, RIVALS["areas"][:1]), on_day("2030-07-04", 100)]
        for case in self.cases:
            self.daemon.put(f"/v1/days/{case['date']}/case", case)
            self.daemon.clear(case["date"])

    def ask(self, method, path, body=None):
        return self.daemon.request(method, path, body, self.daemon.analyst_token())

    def study(self, spec, first="2030-07-01", last="2030-07-31"):
        return self.ask("POST", "/v1/studies?wait=100", {**spec, "from": first, "to": last})

    def test_an_analyst_gets_each_published_day_and_their_sum(self):
        reply = self.study(self.TARIFFS).json
        self.assertEqual((reply["status"], reply["dates"], reply["days_done"], reply["reason"]),
                         ("done", ["2030-07-02", "2030-07-04"], 2, None))
        total = reply["table"]["points"][0]
        self.assertEqual(total["cost"], 24 * (50 * 200 + 60 * 200 + 40 * 300))
        self.assertEqual([total["areas"]["C"][key] for key in ("energy_price", "bought_mwh")],
                         [250, 24 * 150])
        self.assertEqual(total["areas"]["C"]["split"], {"A": 0.733333, "B": 0.266667})
        one_day = self.ask("POST", "/v1/days/2030-07-04/studies?wait=100", self.TARIFFS).json
        self.assertEqual(reply["table"]["days"][1], one_day["table"])
        with tempfile.TemporaryDirectory() as folder:
            paths = [pathlib.Path(folder, case["date"]) for case in self.cases]
            for path, case in zip(paths, self.cases):
                path.write_text(json.dumps(case))
            printed = subprocess.check_output([os.environ["TGCD"], "study", *paths, "--format=json",
                                               "--vary=lines/A-C/tariff=0,10"])
        self.assertEqual(json.loads(printed), reply["table"])

    def test_the_screen_matches_sellers_that_come_and_go(self):
        screen = self.study({"kind": "market-power", "markups": [0.1]}).json["table"]["screen"]
        self.assertEqual([(row["seller"], row["seller_gain"]) for row in screen],
                         [("A", 20 * 50 * 24), ("B", 30 * 40 * 24)])

    def test_tables_download(self):
        path = self.study(self.TARIFFS).headers["Location"]
        rows = list(csv.DictReader(io.StringIO(self.ask("GET", f"{path}?format=csv").text[1:])))
        self.assertEqual([(row["date"], row["bought_mwh"]) for row in rows
                          if (row["area"], row["point"]) == ("C", "1")],
                         [("all", "3600"), ("2030-07-02", "1200"), ("2030-07-04", "2400")])
        with zipfile.ZipFile(io.BytesIO(self.ask("GET", f"{path}?format=xlsx").body)) as workbook:
            self.assertIn(b"<v>3600</v>", workbook.read("xl/worksheets/sheet1.xml"))
        self.assert_refused(self.ask("GET", f"{path}?format=pdf"), 400, "bad_request")

    def test_a_day_that_the_spec_does_not_fit_is_named_and_left_out(self):
        self.daemon.put("/v1/days/2030-07-05/case", on_day("2030-07-05", 9, RIVALS["areas"][1:2]))
        self.daemon.clear("2030-07-05")
        reply = self.study(self.TARIFFS)
        self.assertIn('no "A-C"', reply.json["table"]["days"][2]["error"])
        self.assertIn('no "A-C"', reply.json["reason"])
        self.assertEqual(reply.json["table"]["points"][0]["areas"]["C"]["bought_mwh"], 3600)
        self.assertIn("2030-07-05", self.ask("GET", reply.headers["Location"] + "?format=csv").text)

    def test_bad_ranges(self):
        for last in "2030-06-30", "2031-07-02", "soon", None:
            self.assert_refused(self.study(self.TARIFFS, last=last), 422, "invalid_input", ["/to"])
        self.assert_refused(self.study(self.TARIFFS, first="2030-07-05"), 404, "not_published")
        self.assert_refused(self.study({"vary": []}), 422, "invalid_input", ["/vary"])


class Examples(StudyCase):
    def test_the_ready_studies_fit_the_example_day(self):
        """One plain unit an area keeps this quick."""
        case = json.loads((EXAMPLES / "four-provinces.json").read_text())
        for province in case["areas"]:
            province["bid"]["units"] = [{"id": "all", "max_mw": 9000, "price": 350}]
        for name in "quotas", "penalties", "posted-prices", "market-power":
            with self.subTest(name):
                spec = json.loads((EXAMPLES / "studies" / f"{name}.json").read_text())
                points = self.study(case, spec=spec)["points"]
                self.assertGreaterEqual(len({p["areas"]["C"]["profit"] for p in points}), 3)

    def test_posted_prices_cost_more_than_the_game_on_the_fuller_day(self):
        case = json.loads((EXAMPLES / "full-grid.json").read_text())
        game, posted = self.study(case, spec={"kind": "posted-prices"})["points"]
        self.assertGreater(posted["cost"], game["cost"])
        self.assertNotIn("lost_load", posted["warnings"])


if __name__ == "__main__":
    unittest.main()
