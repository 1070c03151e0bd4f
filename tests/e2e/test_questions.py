"""Why a price is what it is, and why a unit did not run.

CASES='a.json b.json' adds those days to the ones whose every price is recomputed.
"""
import itertools
import json
import os
import pathlib
import tempfile
import unittest

import reasons
from harness import DAY, DaemonTest, tgcd, two_areas

EXAMPLES = pathlib.Path(__file__).resolve().parents[2] / "examples"
PRICINGS = ("marginal", "convex_hull")
SHAPES = ("realistic", "scarcity", "surplus", "negative-prices", "transit", "holds")
PEAK = 19


def peak(usual, then):
    return [then if hour == PEAK else usual for hour in range(1, 25)]


def alone(load, pricing="marginal", **bid):
    return {"date": DAY, "rules": {"pricing": pricing},
            "areas": [{"id": "A", "forecast": {"load_mw": load}, "bid": bid}]}


def unit(name, max_mw, price, **more):
    return {"id": name, "max_mw": max_mw, "price": price, **more}


class QuestionCase(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))

    def explain(self, case):
        return reasons.check_day(os.environ["TGCD"], case, self.folder)

    def ask_unit(self, area, name):
        return json.loads(tgcd("explain", self.folder / "case.json", self.folder / "result.json",
                               "--area", area, "--unit", name).stdout)

    def assert_reason(self, reason, cause, key, **amounts):
        self.assertEqual((reason["cause"], reason.get("id")), (cause, key))
        found = {}
        for term in reason["terms"]:
            found[term["code"]] = found.get(term["code"], 0) + term["amount"]
        self.assertCountEqual(found, amounts)
        for code, amount in amounts.items():
            self.assertAlmostEqual(found[code], amount, delta=0.01, msg=code)


class Prices(QuestionCase):
    def test_a_price_comes_over_a_line_from_the_offer_that_sets_it(self):
        case = two_areas()
        case["lines"][0].update(loss=0.2, tariff=10)
        answers = self.explain(case)
        self.assert_reason(answers["S"]["energy_price"][0], "unit_offer", "cheap", offer=300)
        self.assert_reason(answers["B"]["energy_price"][0], "import", "S-B",
                           energy_price=300, loss=75, tariff=10)
        case["areas"][0]["bid"]["units"][0]["max_mw"] = 200
        answers = self.explain(case)
        self.assert_reason(answers["B"]["energy_price"][0], "unit_offer", "dear", offer=500)
        self.assert_reason(answers["S"]["energy_price"][0], "export", "S-B",
                           energy_price=500, loss=-100, tariff=-8)

    def test_a_full_line_parts_two_prices(self):
        case = two_areas()
        case["lines"][0]["max_mw"] = 50
        reason = self.explain(case)["B"]["energy_price"][0]
        self.assert_reason(reason, "unit_offer", "dear", offer=500)
        self.assertEqual(reason["limits"],
                         [{"code": "line_full", "id": "S-B", "area": "S", "margin": 200}])

    def test_a_full_line_does_not_tell_the_seller_the_buyers_penalty(self):
        case = two_areas()
        case["lines"][0]["max_mw"] = 50
        case["areas"][0]["forecast"]["renewables_mw"] = {"wind": 80}
        sellers_answers = []
        for penalty in 600, 700:
            case["areas"][1]["quota"] = {"share": 0.9, "penalty": penalty}
            answers = self.explain(case)
            self.assertEqual(answers["B"]["energy_price"][0]["limits"][0]["margin"], 200 + penalty)
            sellers_answers.append(answers["S"])
        self.assertEqual(*sellers_answers)

    def test_a_ramp_makes_the_peak_pay_for_the_hours_before(self):
        case = alone([100] * 18 + [250] * 6, buy=[{"id": "pump", "mw": 200, "price": 50}],
                     units=[unit("slow", 500, 300, ramp_up_mw_per_hour=60)])
        reasons_by_period = self.explain(case)["A"]["energy_price"]
        self.assert_reason(reasons_by_period[PEAK - 2], "buy_step", "pump", bid=50)
        self.assert_reason(reasons_by_period[PEAK - 1], "unit_ramp", "slow",
                           offer=3 * 300, energy_price=-2 * 50)

    def test_a_start_is_spread_over_the_hours_that_need_it(self):
        peaker = unit("peaker", 100, 400, min_mw=100, start_cost=9000, no_load_cost=1000,
                      initial={"on": False, "hours": 9})
        answer = self.explain(alone([100] * 17 + [250] * 3 + [100] * 4, "convex_hull",
                                    units=[unit("base", 200, 200), peaker]))
        for reason in answer["A"]["energy_price"][17:20]:
            self.assert_reason(reason, "unit_commitment", "peaker",
                               offer=400, no_load_cost=10, start_cost=30)
            self.assertTrue(reason["least_of_range"])
            self.assertCountEqual([sum(plan["on"]) for plan in reason["plans"]], [0, 3])
        self.assertEqual(self.ask_unit("A", "peaker")["periods"][0]["reason"], "would_lose")

    def test_a_store_and_a_reservoir_carry_a_price_between_periods(self):
        units = [unit("base", 200, 200), unit("peaker", 500, 900)]
        store = {"id": "pumped", "charge_mw": 80, "discharge_mw": 80, "energy_mwh": 900,
                 "efficiency": 0.8, "price": 5}
        reason = self.explain(alone(peak(100, 250), units=units, storage=[store]))
        self.assert_reason(reason["A"]["energy_price"][PEAK - 1], "store", "pumped",
                           energy_price=250, discharge_price=5)
        water = {"id": "water", "mw": 80, "price": 10, "max_mwh": 100}
        other = {"id": "other", "mw": 200, "price": peak(200, 100)}
        reason = self.explain(alone(peak(100, 250), sell=[water, other]))
        self.assert_reason(reason["A"]["energy_price"][PEAK - 1], "reservoir", "water",
                           energy_price=200)

    def test_reserve_costs_what_the_unit_that_holds_it_forgoes(self):
        case = alone(100, units=[unit("base", 100, 200)],
                     sell=[{"id": "import", "mw": 500, "price": 350}])
        case["areas"][0]["reserve_share"] = 0.2
        self.assert_reason(self.explain(case)["A"]["reserve_price"][0], "unit_offer", "base",
                           energy_price=350, offer=-200)

    def test_a_full_corridor_is_named(self):
        case = {**two_areas(), "corridors": [{"id": "gorge", "lines": {"S-B": 0.5}, "max_mw": 50}]}
        self.assertEqual(self.explain(case)["B"]["energy_price"][0]["limits"],
                         [{"code": "corridor_full", "id": "gorge", "margin": 400}])

    def test_a_shortage_is_priced_at_the_limit(self):
        reason = self.explain(alone(200, units=[unit("small", 100, 300)]))["A"]["energy_price"][0]
        self.assert_reason(reason, "lost_load", None, lost_load_price=10000)
        self.assertEqual((reason["price"], reason["price_limit"]), (3000, 3000))

    def test_a_security_limit_pays_the_unit_that_relieves_it(self):
        case = two_areas()
        case["areas"][1]["security"] = [{"id": "stability", "limit_mw": 100, "import": 1}]
        self.assert_reason(self.explain(case)["B"]["energy_price"][0], "import", "S-B",
                           energy_price=300)
        self.assertEqual(self.ask_unit("B", "dear")["scheduled"]["security_income"], 200 * 300 * 24)

    def test_certificates_sell_at_the_own_floor_or_at_the_buyers_worth(self):
        case = two_areas()
        seller, buyer = case["areas"]
        seller["forecast"]["renewables_mw"] = {"wind": 200}
        seller["bid"]["certificate_floor"] = 40
        case["lines"][0]["loss"] = 0.1
        buyer["quota"] = {"share": 0.1, "penalty": 777}
        self.assert_reason(self.explain(case)["S"]["certificate_price"][0], "own_certificates",
                           None, certificate_floor=40)
        buyer["quota"]["share"] = 0.9
        answers = self.explain(case)
        self.assert_reason(answers["S"]["certificate_price"][0], "certificate_trade", "S-B",
                           buyer_certificate_value=699.3)
        self.assertNotIn("777", json.dumps(answers["S"]))
        self.assert_reason(answers["B"]["quota_price"][0], "own_certificates", None,
                           quota_penalty=777)


class EveryPrice(QuestionCase):
    def check(self, case, pricing):
        return self.explain({**case, "rules": {**case.get("rules", {}), "pricing": pricing}})

    def test_of_the_examples_and_of_the_days_asked_for(self):
        paths = [EXAMPLES / "four-provinces.json", EXAMPLES / "full-grid.json",
                 *map(pathlib.Path, os.environ.get("CASES", "").split())]
        for path, pricing in itertools.product(paths, PRICINGS):
            with self.subTest(path.name, pricing=pricing):
                for answer in self.check(json.loads(path.read_bytes()), pricing).values():
                    for reason in answer["energy_price"] + answer["certificate_price"]:
                        self.assertNotIn("one_of_range", reason)

    def test_of_generated_days(self):
        for seed, (shape, pricing) in enumerate(zip(SHAPES, itertools.cycle(PRICINGS))):
            with self.subTest(shape, pricing=pricing):
                self.check(json.loads(tgcd("generate", f"--seed={seed}", f"--shape={shape}",
                                           "--areas=3", "--units=6", "--parts=mixed").stdout),
                           pricing)

    def test_a_wrong_explanation_is_caught(self):
        case = two_areas()
        case["lines"][0].update(loss=0.2, tariff=10)
        answers = self.explain(case)
        trader = reasons.Trader(case, json.loads((self.folder / "result.json").read_text()), "B")
        good = answers["B"]["energy_price"][0]
        offer = {"code": "offer", "id": "cheap", "factor": 1, "value": 300, "amount": 300}
        for terms in good["terms"][1:], [offer, *good["terms"][1:]]:
            with self.assertRaises((AssertionError, KeyError)):
                trader.check("energy_price", {**good, "terms": terms})
        back = {"code": "energy_price", "area": "B", "period": 1, "factor": 0.8}
        answers["S"]["energy_price"][0]["terms"] = [back]
        with self.assertRaisesRegex(AssertionError, "circular"):
            reasons.check_not_circular(answers, [])


class Units(QuestionCase):
    def why_not(self, **fields):
        self.explain(alone(peak(100, 350), units=[
            unit("base", 200, 200), unit("peaker", 500, 500), unit("idle", 100, 400, **fields)]))
        return self.ask_unit("A", "idle")

    def test_what_it_would_have_lost(self):
        answer = self.why_not(min_mw=50, start_cost=9000, no_load_cost=100, min_up_hours=2,
                              initial={"on": False, "hours": 9})
        best = answer["best_running"]
        self.assertEqual((answer["reason"], sum(best["on"]), best["mw"][PEAK - 1]),
                         ("would_lose", 2, 100))
        self.assertEqual([best[key] for key in ("energy_income", "offer_cost", "no_load_cost",
                                                "start_cost", "profit")],
                         [60000, 60000, 200, 9000, -9200])
        self.assertEqual(answer["periods"][PEAK - 1]["profit_change"], -9200)
        self.assertEqual(answer["periods"][0]["profit_change"], -29200)

    def test_what_barred_it(self):
        answer = self.why_not(min_mw=50, available_mw=40)
        self.assertEqual((answer["reason"], answer["best_running"]), ("outage", None))
        answer = self.why_not(min_mw=50, min_down_hours=24, initial={"on": False, "hours": 4})
        self.assertEqual([period["reason"] for period in answer["periods"]],
                         ["minimum_down_time"] * 20 + ["would_lose"] * 4)

    def test_a_unit_that_ran_is_told_of_its_other_periods(self):
        answer = self.why_not(min_mw=50, no_load_cost=10)
        self.assertEqual((answer["reason"], answer["periods"][PEAK - 1]["reason"]), ("ran", "ran"))
        self.assertEqual(answer["periods"][0]["profit_change"], -200 * 50 - 10)

    def test_a_unit_too_large_for_the_market_would_gain(self):
        self.explain(alone(100, units=[unit("dear", 200, 500), unit("huge", 900, 300, min_mw=800)]))
        answer = self.ask_unit("A", "huge")
        self.assertEqual((answer["reason"], answer["best_running"]["profit"]),
                         ("would_gain", 200 * 900 * 24))

    def test_a_security_limit_keeps_a_cheap_unit_off(self):
        case = alone(100, units=[unit("dear", 200, 500), unit("near", 200, 100),
                                 unit("idle", 50, 300, min_mw=10)])
        case["areas"][0]["security"] = [
            {"id": "s", "limit_mw": 60, "units": {"near": 1, "idle": 1}}]
        self.explain(case)
        self.assertEqual(self.ask_unit("A", "idle")["reason"], "security_limit")


class Routes(DaemonTest):
    def test_an_area_asks_about_itself_and_learns_nothing_of_another(self):
        daemon, case = self.start(), two_areas()
        case["areas"][1]["bid"]["units"][0].update(id="贵 1", min_mw=10)
        daemon.put(f"/v1/days/{DAY}/case", case)
        why = f"/v1/days/{DAY}/areas/B/why"
        self.assert_refused(daemon.operator("GET", f"{why}/prices"), 404, "not_published")
        daemon.clear(DAY)
        prices = daemon.request("GET", f"{why}/prices", token=daemon.token("B"))
        self.assertEqual({reason["cause"] for reason in prices.json["energy_price"]}, {"import"})
        self.assertNotIn("cheap", prices.text)
        answer = daemon.request("GET", f"{why}/units/%E8%B4%B5%201", token=daemon.token("B")).json
        self.assertEqual((answer["reason"], answer["best_running"]["profit"]),
                         ("would_lose", -2000))
        self.assert_refused(daemon.operator("GET", f"{why}/units/cheap"), 404, "not_found")
        self.assert_refused(daemon.operator("GET", f"/v1/days/{DAY}/areas/X/why/prices"), 404,
                            "not_found")


if __name__ == "__main__":
    unittest.main()
