"""An analyst's web page, on days with a store, reserve, a corridor and a two-way tie."""
import statistics

from browser import PHONE, PageTest, periods, shown_number
from harness import Daemon

DAYS = "2030-07-02", "2030-07-03", "2030-07-05"
PATH = f"/v1/days/{DAYS[0]}"


def grid_day(day, peak_mw, minutes=60):
    """N has wind by night and sends it south; by day, S's sun sends power back."""
    def series(night, noon, evening):
        hours = [night] * 8 + [noon] * 8 + [evening] * 8
        return [mw for mw in hours for _ in range(60 // minutes)]

    return {
        "date": day, "period_minutes": minutes, "rules": {"pricing": "convex_hull"},
        "areas": [
            {"id": "N", "forecast": {"load_mw": 300, "renewables_mw": {"wind": series(900, 0, 0)}},
             "bid": {"renewable_price": 100,
                     "units": [{"id": "coal", "max_mw": 900, "price": 300}]}},
            {"id": "S", "reserve_share": 0.1, "quota": {"share": 0.9, "penalty": 50},
             "forecast": {"load_mw": series(300, 300, peak_mw), "reserve_mw": series(0, 0, 700),
                          "renewables_mw": {"sun": series(0, 800, 0)}},
             "bid": {"units": [{"id": "gas", "min_mw": 100, "max_mw": 1000, "price": 500,
                                "start_cost": 80000, "initial": {"on": False, "hours": 24}}],
                     "sell": [{"id": "oil", "mw": 50, "price": 2900}],
                     "storage": [{"id": "pump", "charge_mw": 100, "discharge_mw": 100,
                                  "energy_mwh": 400, "efficiency": 0.8}]}}],
        "lines": [{"id": "down", "from": "N", "to": "S", "max_mw": 500},
                  {"id": "up", "from": "S", "to": "N", "max_mw": 200}],
        "corridors": [{"id": "gorge", "lines": {"down": 1, "up": -1}, "max_mw": 250}],
    }


class GridDays(PageTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.daemon = cls.enterClassContext(Daemon())
        for day, peak_mw, minutes in zip(DAYS, (700, 250, 500), (60, 30, 60)):
            cls.daemon.put(f"/v1/days/{day}/case", grid_day(day, peak_mw, minutes))
            cls.daemon.clear(day)
        cls.result = cls.daemon.get(f"{PATH}/result")

    def open(self, view, **route):
        self.page.open(self.daemon, self.daemon.analyst_token(), view=view,
                       **{"date": DAYS[0], **route})

    def drawn(self, selector):
        return {name: periods(points) for name, points in self.page.series(selector).items()}

    def test_the_market_names_its_rule_and_shows_corridors_and_two_way_ties(self):
        self.open("market")
        self.assertIn("Convex-hull pricing", self.page.text("#energy-prices"))
        reserve_price = statistics.mean(self.result["areas"]["S"]["reserve_price"])
        self.assertEqual([row[4] for row in self.page.rows("#areas")],
                         ["–", f"{reserve_price:,.2f}"])
        corridor = self.result["corridors"]["gorge"]
        self.assertEqual(self.drawn("#corridor-schedule")["Flow"], corridor["flow_mw"])
        (*terms, price), = self.page.rows("#corridors")
        hours_full = sum(mw > 249.95 for mw in corridor["flow_mw"])
        self.assertEqual(terms, ["gorge", "down, −1 × up", f"{hours_full}.00"])
        self.assertAlmostEqual(shown_number(price), statistics.mean(corridor["hull_price"]),
                               delta=0.01)
        self.assertEqual(self.page.rows("#lines")[0][:2], ["down", "N → S two-way"])
        back = self.result["lines"]["up"]["flow_mw"]
        self.assertGreater(max(back), 0)
        self.assertEqual(self.drawn("#schedule")["S → N"], [-mw for mw in back])

    def test_an_area_sees_both_sets_of_prices_its_store_and_its_reserve(self):
        own = self.result["areas"]["S"]
        self.open("area", area="S")
        self.assertEqual(self.drawn("#own-prices"), {"Published (convex hull)": own["energy_price"],
                                                     "Shadow price": own["shadow_energy_price"]})
        self.assertAlmostEqual(shown_number(self.page.texts(".figures .value")[-1][:-2]),
                               own["lost_opportunity"], delta=0.5)
        supply = self.drawn("#supply")
        self.assertEqual(supply["Discharge"], own["storage"]["pump"]["discharge_mw"])
        for load, *parts in zip(supply.pop("Load"), *supply.values(), strict=True):
            self.assertAlmostEqual(sum(parts), load, delta=0.01)
        levels = self.drawn("#storage")["pump"]
        self.assertAlmostEqual(max(levels), 400, delta=0.1)
        self.assertAlmostEqual(levels[-1], 0, delta=0.1)
        self.assertGreater(max(own["reserve_short_mw"]), 0)
        self.assertEqual(self.drawn("#reserve")["Shortfall"], own["reserve_short_mw"])

    def test_each_prices_terms_add_up_as_shown(self):
        self.open("area", area="S")
        for kind in "energy", "certificate", "reserve":
            self.page.choose("#price-choice", kind)
            for period in 2, 12, 20:
                self.page.choose("#period-choice", str(period))
                self.page.find("#price-reason table")
                *terms, price = [shown_number(row[-1]) for row in self.page.rows("#price-reason")]
                self.assertAlmostEqual(price, self.result["areas"]["S"][f"{kind}_price"][period], 2)
                self.assertAlmostEqual(sum(terms), price, delta=0.05)
        self.page.choose("#price-choice", "energy")
        self.page.click("#own-prices canvas")
        self.assertIn(self.page.find("#period-choice").get_property("value"), {"10", "11", "12"})

    def test_the_days_money_comes_first_and_an_analyst_can_change_nothing(self):
        self.open("operator")
        self.assertEqual(self.page.texts("#tabs a"),
                         ["Market", "Past prices", "Areas", "Operations", "Month", "Studies"])
        self.assertTrue(self.page.texts("#view h2")[0].startswith("The day's money"))
        totals = self.daemon.get(f"{PATH}/settlement")["totals"]
        self.assertGreater(totals["corridor_rent_fen"], 0)
        rents = self.page.rows("#line-money")[-1][-2:]
        self.assertEqual([round(100 * shown_number(cell)) for cell in rents],
                         [totals["congestion_rent_fen"], totals["corridor_rent_fen"]])
        self.assertEqual(self.page.count("#correction"), 0)
        for view in "operator", "month":
            self.open(view, date="2030-07-09")
            self.assertEqual(self.page.count("#view .notice button, #view input"), 0)

    def test_past_prices_compare_days_of_any_period_length(self):
        prices = [self.daemon.get(f"/v1/days/{day}/prices")["areas"]["S"]["energy_price"]
                  for day in DAYS]
        self.page.open(self.daemon, view="history", area="S")
        for mean, day in zip(self.page.series("#energy-means")["S"], prices, strict=True):
            self.assertAlmostEqual(mean, statistics.mean(day))
        days = self.drawn("#energy-days")
        self.assertEqual((days["07-02"][::2], days["07-03"]), (prices[0], prices[1]))
        self.page.fill("#from", DAYS[1])
        self.page.click("#show")
        self.assertEqual(list(self.drawn("#energy-days")), ["07-03", "07-05"])
        self.page.click("#download-prices button")
        table = self.daemon.request("GET", f"/v1/prices?from={DAYS[1]}&to={DAYS[2]}&format=csv")
        self.assertEqual(self.page.downloaded(f"prices-{DAYS[1]}-{DAYS[2]}.csv"), table.body)

    def run_study(self, subject, values):
        self.page.choose("#study-subject", subject)
        self.page.fill("#study-values", values)
        self.page.click("#run-study")
        self.page.find("#findings #downloads")
        self.assert_sound()
        url = self.page.run("return sessionStorage.getItem('tgcd-study')")
        return self.daemon.get(f"/{url}")["table"]

    def test_a_study_is_drawn_for_one_day_and_for_a_range(self):
        self.open("studies")
        table = self.run_study("power", "0.1")
        self.assertEqual(self.page.series("#study-screen"),
                         {row["seller"]: [row["seller_gain"]] for row in table["screen"]})
        self.page.fill("#to", DAYS[1])
        table = self.run_study("penalty", "90，10")
        self.assertEqual(self.page.axis("#study-cost", "x"), [10, 90])
        self.page.choose("#study-areas-figure", "profit")
        self.assertEqual(self.page.series("#study-areas")["S"],
                         [point["areas"]["S"]["profit"] for point in table["points"]])
        self.assertEqual(self.page.series("#study-days")["90"],
                         [day["points"][1]["areas"]["N"]["energy_price"] for day in table["days"]])
        self.page.click("#download-study button")
        self.assertEqual(self.page.downloaded("study-2.xlsx")[:2], b"PK")

    def test_every_view_reads_in_chinese(self):
        self.open("market", language="zh-CN", area="S")
        self.page.resize(PHONE)
        for view in "market", "history", "area", "operator", "month":
            self.page.click(f"#tab-{view}")
            self.assert_sound()
            self.assert_chinese("gas", "pump", "down", "up", "gorge")
