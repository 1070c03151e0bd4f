"""What the web page shows of a published day, in Chromium, against the API's own figures."""
import json
import re
import shutil

from selenium.webdriver.common.keys import Keys

from browser import LAPTOP, PHONE, PageTest, periods, shown_number
from harness import DAY, ROOT, Daemon, tgcd

EXAMPLE = json.loads((ROOT / "examples/four-provinces.json").read_text())
VIEWS = "market", "history", "area", "submit", "operator", "month", "studies"
FLOW_PARTS = {"Contract": "contract_mw", "Green spot": "green_mw", "Other spot": "other_mw"}


def ids_in(case):
    return re.findall(r'"id": "([^"]*)"', json.dumps(case))


class PublishedDay(PageTest):
    @classmethod
    def publish(cls, case):
        cls.case, cls.path = case, f"/v1/days/{case['date']}"
        cls.names = {area["id"]: area.get("name", area["id"]) for area in case["areas"]}
        cls.daemon = cls.enterClassContext(Daemon())
        cls.daemon.put(f"{cls.path}/case", case)
        cls.status = cls.daemon.clear(case["date"])

    def open(self, view, **options):
        self.page.open(self.daemon, self.daemon.token(), view=view, **options)

    def assert_prices_drawn(self):
        areas = self.daemon.get(f"{self.path}/prices")["areas"].values()
        for kind in "energy", "certificate":
            drawn = self.page.series(f"#{kind}-prices")
            self.assertEqual({name: periods(points) for name, points in drawn.items()},
                             {area["name"]: area[f"{kind}_price"] for area in areas
                              if kind == "energy" or area["sells_certificates"]})

    def assert_supply_meets_load(self):
        drawn = self.page.series("#supply")
        for load, *parts in zip(drawn.pop("Load"), *drawn.values(), strict=True):
            self.assertAlmostEqual(sum(parts), load, delta=0.1)


class ExampleDay(PublishedDay):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.publish(EXAMPLE)

    def test_anyone_sees_the_latest_prices_and_their_proof(self):
        self.page.open(self.daemon)
        self.assertIn("2 July 2026", self.page.text("h1"))
        self.assertEqual(self.page.texts("#tabs a"), ["Market", "Past prices"])
        self.assert_prices_drawn()
        *_, gap, verdict = self.page.texts(".figures .value")
        self.assertEqual(verdict, "✓ Verified")
        rounded_up_by = shown_number(gap) - 100 * self.status["publication"]["gap"]
        self.assertTrue(-1e-6 <= rounded_up_by <= 0.001, gap)
        fetched = self.page.run("return performance.getEntriesByType('resource').map(r => r.name)")
        self.assertEqual({url.startswith(self.daemon.url) for url in fetched}, {True})

    def test_a_lines_schedule_is_split_and_set_against_its_limit(self):
        lines = self.daemon.get(f"{self.path}/schedules")["lines"]
        self.page.open(self.daemon)
        self.page.click("#lines tr:last-child button")
        name, _, sent, use = self.page.rows("#lines")[-1]
        line = lines[name]
        drawn = self.page.series("#schedule")
        for label, field in {**FLOW_PARTS, "Limit": "max_mw"}.items():
            self.assertEqual(periods(drawn[label]), line[field])
        self.assertAlmostEqual(shown_number(sent), sum(line["flow_mw"]), delta=0.5)
        self.assertAlmostEqual(shown_number(use), 100 * sum(line["flow_mw"]) / sum(line["max_mw"]),
                               delta=0.5)
        self.page.click("#schedule .tools button")
        period, *cells = self.page.rows("#schedule")[-1]
        self.assertEqual(period, "23:00–24:00")
        for cell, field in zip(cells, [*FLOW_PARTS.values(), "max_mw"], strict=True):
            self.assertAlmostEqual(shown_number(cell), line[field][-1], delta=0.051)

    def test_downloads_are_the_apis_files(self):
        self.open("market", language="zh-CN")
        self.page.click("#download-prices button")
        self.assertEqual(self.page.downloaded("prices-2026-07-02-r1.csv"),
                         self.daemon.request("GET", f"{self.path}/prices?format=csv").body)
        self.page.click("#tab-operator")
        self.page.click("#download-result button")
        self.assertEqual(json.loads(self.page.downloaded("result-2026-07-02.json")),
                         self.daemon.get(f"{self.path}/result"))

    def test_an_area_sees_its_supply_quota_contracts_and_settlement(self):
        for area in "A", "C":
            own = self.daemon.get(f"{self.path}/areas/{area}")
            self.page.open(self.daemon, self.daemon.token(area), view="area", area="D")
            self.assertEqual(self.page.texts("#tabs a"),
                             ["Market", "Past prices", "My results", "Submit"])
            self.assertEqual(self.page.text("#view > h2"), self.names[area])
            self.assert_supply_meets_load()
            for item, mwh in self.page.rows("#quota"):
                self.assertAlmostEqual(shown_number(mwh), delta=0.051,
                                       second=own["settlement"]["quota"][f"{item.lower()}_mwh"])
            self.assertEqual({row[0]: row[1] for row in self.page.rows("#contracts")},
                             {name: f"{contract['progress']:.1%}"
                              for name, contract in own["contracts"].items()})
            *items, net = [round(100 * shown_number(row[1]))
                           for row in self.page.rows("#settlement")]
            self.assertEqual((sum(items), net), (own["settlement"]["net_fen"],) * 2)

    def test_the_operator_sees_the_game_converge(self):
        trace = self.daemon.get(f"{self.path}/result")["game"]["trace"]
        self.assertGreater(len(trace), 1)
        self.open("operator")
        for kind in "energy", "certificate":
            self.assertEqual(self.page.series(f"#trace-{kind}")[self.names["A"]],
                             [step[f"{kind}_price"]["A"] for step in trace])
        self.assertEqual(self.page.series("#trace-imbalance")["Imbalance"],
                         [step["imbalance_mwh"] for step in trace])
        self.page.click("#buyer-choice [value=D]")
        shares = self.page.series("#trace-shares")
        self.assertEqual(shares[f"Green from {self.names['B']} (B-D)"],
                         [100 * step["shares"]["B-D"]["green"] for step in trace])
        self.assertIn(self.names["B"], self.page.text("#split"))

    def test_every_view_reads_in_chinese_on_a_phone(self):
        self.page.resize(PHONE)
        self.open("market")
        self.page.click("#language")
        self.assertEqual(self.page.run("return document.documentElement.lang"), "zh-CN")
        self.assertIn("2026年7月2日", self.page.text("h1"))
        for view in VIEWS:
            self.page.click(f"#tab-{view}")
            self.assert_sound()
            self.assert_chinese(*self.names.values(), *ids_in(self.case))
        self.page.driver.refresh()
        self.page.wait_for_text("#language", "English")

    def test_stacked_charts_start_at_zero(self):
        self.open("market")
        for line in self.case["lines"]:
            self.page.choose("#line-choice", line["id"])
            self.assertEqual(self.page.axis("#schedule", "y")[0], 0)

    def test_time_labels_stay_apart_on_a_phone(self):
        for width in 320, 360, 412, 480:
            self.page.resize((width, 740))
            self.open("market")
            gaps = self.page.run("""return Object.values(Chart.instances).map((chart) => {
                const {ctx, scales: {x}} = chart;
                ctx.font = Chart.helpers.toFont(x.options.ticks.font).string;
                const apart = x.getPixelForTick(1) - x.getPixelForTick(0);
                return apart - ctx.measureText(x.ticks[0].label).width;
            })""")
            self.assertEqual(len(gaps), 3)
            self.assertGreaterEqual(min(gaps), 8, width)

    def test_a_reply_that_breaks_off_is_not_the_pages_fault(self):
        self.page.open(self.daemon)
        unanswered = self.page.driver.execute_async_script("""
            import("./web/api.js").then(async ({request, download, RequestFailure}) => {
              const headers = {"Content-Type": "application/problem+json"};
              const start = (body) => body.error(new TypeError("broken"));
              const unanswered = [];
              for (const [call, status] of [[request, 200], [download, 200], [request, 500]]) {
                window.fetch = async () =>
                  new Response(new ReadableStream({start}), {status, headers});
                const error = await call("v1/days").catch((thrown) => thrown);
                unanswered.push(error instanceof RequestFailure && error.problem === null);
              }
              arguments[0](unanswered);
            })""")
        self.assertEqual(unanswered, [True, True, True])

    def test_the_keyboard_reaches_and_works_the_controls(self):
        self.page.open(self.daemon)

        def tab_to(selector):
            for _ in range(30):
                self.page.press(Keys.TAB)
                if self.page.has_focus(selector):
                    return
            self.fail(f"Tab never reaches {selector}")

        tab_to("#session")
        self.page.press(Keys.ENTER, self.daemon.token("C"), Keys.ENTER)
        self.page.wait_for_text("#who", "Area C")
        self.page.settle()
        tab_to(".chip")
        self.page.press(Keys.SPACE)
        self.assertEqual(self.page.count(".chip[aria-pressed=false]"), 1)
        tab_to("#energy-prices button")
        self.page.press(Keys.ENTER)
        self.assertEqual(len(self.page.rows("#energy-prices")), 24)
        tab_to(".flows .end")
        self.page.press(Keys.ENTER)
        self.assertEqual(self.page.count(".band.traced"), 2)
        sent, *received = map(shown_number, self.page.texts(".end:not(.faded) .amount"))
        self.assertAlmostEqual(sent, sum(received), delta=1.5)
        self.page.find("#next-day").send_keys(Keys.ENTER)
        self.page.wait_for_text("h1", "3 July")
        self.assertTrue(self.page.has_focus("#next-day"))


class Release1(PageTest):
    def test_its_days_still_display_and_their_warnings_read_in_chinese(self):
        daemon = Daemon()
        shutil.copy(ROOT / "tests/data/release-1/tgcd.db", daemon.db)
        self.enterContext(daemon)
        self.page.open(daemon, daemon.token(), "zh-CN", area="B")
        self.assertIn("边际定价", self.page.text("#energy-prices"))
        for view in "history", "operator", "month", "area":
            self.page.click(f"#tab-{view}")
            self.assert_sound()
            self.assert_chinese("the line was derated", "dear")
        self.assertIn("the line was derated", self.page.text("#view > .notice"))
        self.assertIn("省份 B 未申报报价，沿用其 2030-07-02 的报价", self.page.text("#warnings"))
        self.page.click("#why-price")
        self.page.wait_for_text("#price-reason", "本省机组 dear")
        self.page.open(daemon, language="zh-CN", date="2030-07-06")
        self.assertIn("省份 B 未申报预测", self.page.text("#view"))


class NationalDay(PublishedDay):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        size = "--areas", 31, "--units", 124
        cases = (json.loads(tgcd("generate", "--seed", seed, *size).stdout) for seed in range(99))
        cls.publish(next(case for case in cases if len(case["lines"]) >= 56))

    def assert_labels_apart(self):
        """A label counts as one em high: the blank that its box adds depends on the font."""
        boxes = self.page.run("""return [...document.querySelectorAll(".flows text")]
            .map((text) => {
                const {left, right, top, bottom} = text.getBoundingClientRect();
                const em = parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().d;
                return {left, right, top: (top + bottom - em) / 2, bottom: (top + bottom + em) / 2};
            })""")
        self.assertGreaterEqual(len(boxes), 31)
        for index, a in enumerate(boxes):
            for b in boxes[:index]:
                overlap = min(min(a["right"], b["right"]) - max(a["left"], b["left"]),
                              min(a["bottom"], b["bottom"]) - max(a["top"], b["top"]))
                self.assertLess(overlap, 1, (a, b))

    def test_the_market_stays_readable(self):
        lines = self.daemon.get(f"{self.path}/schedules")["lines"].values()
        self.page.open(self.daemon)
        self.assert_prices_drawn()
        self.assertEqual(len(self.page.rows("#lines")), len(lines))
        self.assertEqual(self.page.count(".band"), sum(any(line["flow_mw"]) for line in lines))
        self.assertLessEqual(self.page.count("#energy-prices .legend li"), 5)
        for size in LAPTOP, PHONE:
            self.page.resize(size)
            self.page.settle()
            self.assert_sound()
            self.assert_labels_apart()
        self.page.run("document.querySelectorAll('.chip[aria-pressed=false]')"
                      ".forEach((chip, index) => index < 6 && chip.click())")
        colours = self.page.run("""return [...document.querySelectorAll(
            ".chip[aria-pressed=true] .swatch")].map((dot) => dot.style.color)""")
        self.assertEqual((len(colours), len(set(colours))), (8, 8))

    def test_the_operator_sees_the_game_and_any_area(self):
        self.open("operator")
        self.assert_sound()
        self.assertEqual(len(self.page.series("#trace-energy")), 31)
        self.page.click("#tab-area")
        self.page.click("#area-choice option:last-child")
        self.assertEqual(self.page.find("#area-choice").get_property("value"), "P31")
        self.assert_sound()
        self.assert_supply_meets_load()


class AwkwardNames(PublishedDay):
    SELLER, BUYER, LONER = "__proto__", "<script>alert(1)<\\script>", "a&b=#?%20 '\""
    NAME = "<img src=x onerror=alert(1)></script>{time}$&"

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        areas = [{"id": area, "forecast": {"load_mw": 400}, "bid": {"units": [
            {"id": "constructor", "max_mw": 1000, "price": price}]}}
            for area, price in [(cls.SELLER, 300), (cls.BUYER, 500), (cls.LONER, 400)]]
        areas[1].update(name=cls.NAME, forecast={"load_mw": 2000})
        areas[2].update(name="W" * 100)
        cls.publish({
            "date": DAY, "areas": areas,
            "lines": [{"id": "=1+1", "from": cls.SELLER, "to": cls.BUYER, "max_mw": 100}],
            "contracts": [{"id": "<b>K", "line": "=1+1", "month": DAY[:7], "energy_mwh": 900}]})

    def assert_only_text(self, *names):
        self.assertEqual(self.page.count("main :is(script, img, b)"), 0)
        for name in names:
            self.assertIn(name, self.page.text("main"))
        self.assert_fits()

    def test_they_stay_text_in_every_view(self):
        self.page.resize(PHONE)
        self.open("market")
        self.assert_only_text(self.SELLER, self.NAME, "=1+1")
        self.assert_prices_drawn()
        self.assertIn(f"{self.NAME} is sent 2,400 MWh", self.page.texts(".flows title"))
        self.page.click("#tab-operator")
        self.assert_only_text(self.SELLER, self.NAME)
        self.assertIn(f"Lost load area {self.BUYER}", self.page.text("#warnings"))
        for area, shown in (self.SELLER, "<b>K"), (self.BUYER, self.BUYER), (self.LONER, "W" * 100):
            self.page.open(self.daemon, self.daemon.token(area), view="area")
            self.assert_only_text(shown, "constructor")
            self.assertIn(area, self.page.text("#who"))
            self.assert_supply_meets_load()
        self.open("area", area=self.LONER)
        self.assertEqual(self.page.find("#area-choice").get_property("value"), self.LONER)
        self.assert_fits()
