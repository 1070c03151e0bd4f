"""What people do on the web page, in Chromium: signing in, submitting and closing the gate."""
from selenium.webdriver.common.keys import Keys

from browser import PHONE, PageTest
from harness import DAY, Daemon, tgcd, two_areas, wait_for

PATH = f"/v1/days/{DAY}"


def spreadsheet(loads):
    """A forecast as Chinese Excel saves it: GBK, in units of 10 MW."""
    rows = [f"{hour + 1:02}:00,{load},5" for hour, load in enumerate(loads)]
    return "\r\n".join(["时刻,负荷(万千瓦),风电(万千瓦)", *rows]).encode("gbk")


class Actions(PageTest):
    def setUp(self):
        super().setUp()
        self.daemon = self.enterContext(Daemon())
        self.case = two_areas()

    def open(self, area=None, **route):
        self.daemon.put_standing(self.case)
        self.page.open(self.daemon, self.daemon.token(area), date=DAY, **route)

    def take_refusals(self, status):
        """The browser itself logs each refused request; nothing else may be logged."""
        messages = self.page.console()
        self.assertEqual({f"status of {status}" in message for message in messages}, {True})

    def test_an_empty_market_counts_down_to_its_first_gate(self):
        self.page.open(self.daemon, date="2030-02-31", view="operator")
        self.assertIn("Tuesday, 2 July 2030", self.page.text("h1"))
        self.assertRegex(self.page.text("#view"), "The gate closes at 1 Jul.* 11:30")
        first = self.page.text("#countdown")
        self.assertRegex(first, r"^02:(2\d:\d\d|30:00)$")
        wait_for(lambda: self.page.text("#countdown") < first, "the countdown to tick")
        self.page.click("#previous-day")
        self.page.wait_for_text("#view", "Choose another day")
        self.page.driver.back()
        self.page.wait_for_text("#view", "open for bids")
        self.page.find("#date").send_keys("12252031")
        self.page.wait_for_text("h1", "25 December 2031")

    def test_the_page_follows_the_day_through_its_gate(self):
        self.daemon.put_standing(self.case)
        self.daemon.put_inputs(self.case, DAY)
        self.daemon.set_time("2030-07-01 11:29:56")
        self.page.open(self.daemon, date=DAY)
        self.daemon.set_time("2030-07-01 11:30:01")
        self.page.wait_for_text("#day-status", "Published")
        self.page.wait_for_text("#areas", "300.00")

    def test_a_wrong_or_revoked_token_says_what_to_do(self):
        self.page.open(self.daemon)
        self.page.click("#session")
        self.page.press("wrong", Keys.ENTER)
        self.page.wait_for_text("dialog", "unknown or revoked")
        self.page.find("#token").clear()
        self.page.find("#token").send_keys(f" {self.daemon.token()} ", Keys.ENTER)
        self.page.wait_for_text("#tabs", "Operations")
        self.page.settle()
        self.assertEqual(tgcd("token", "revoke", "--db", self.daemon.db, 1).returncode, 0)
        wait_for(lambda: self.daemon.operator("GET", "/v1/whoami").status == 401, "the revocation")
        self.page.click("#tab-operator")
        self.assertIn("no longer valid", self.page.text("#view"))
        self.page.click("#retry")
        self.page.press(self.daemon.token("B"), Keys.ENTER)
        self.page.wait_for_text("#who", "Area B")
        self.page.click("#session")
        self.assertEqual(self.page.texts("#tabs a"), ["Market", "Past prices"])
        self.assertEqual(self.page.run("return sessionStorage.length"), 0)
        self.take_refusals(401)

    def test_a_forecast_is_corrected_previewed_and_then_stored(self):
        self.page.resize(PHONE)
        self.open("B", view="submit")
        self.page.upload("#forecast-file", "预测.csv", spreadsheet([40] * 5 + ["<b>x"] + [40] * 18))
        self.page.wait_for_text("#forecast .notice.bad", "row 7")
        self.assertIn("<b>x", self.page.text("#forecast .notice.bad"))
        self.assertEqual(self.page.count("#forecast-submit"), 0)

        self.page.upload("#forecast-file", "预测.csv", spreadsheet([40] * 24))
        self.page.wait_for_text("#forecast", "预测.csv is valid, but not yet submitted")
        self.assertEqual(set(self.page.series("#forecast")["Load"]), {400})
        self.assertIn("负荷(万千瓦)", self.page.text("#forecast .reading table"))
        self.assert_fits()
        self.assertEqual(self.daemon.operator("GET", f"{PATH}/forecasts/B").status, 404)

        self.page.click("#forecast-submit")
        self.page.wait_for_text("#forecast", "Submitted as version 1")
        receipt, = self.daemon.get(f"{PATH}/forecasts/B/versions")["versions"]
        self.assertIn(receipt["sha256"], self.page.text("#forecast"))
        self.assertEqual(self.daemon.get(f"{PATH}/forecasts/B")["load_mw"], [400] * 24)

    def test_a_bid_lists_its_faults_and_never_overwrites_a_colleagues(self):
        self.open("S", view="submit")
        misspelt = b'{"units": [{"id": "G", "max_mv": 9}], "sel": 1}'
        self.page.upload("#bid-file", "bid.json", misspelt)
        self.page.wait_for_text("#bid .notice.bad", '"max_mw"')
        self.assertLessEqual({"/units/0/max_mv", "/sel"}, set(self.page.texts("#bid code")))

        bid = b'{"units": [{"id": "G", "max_mw": 90, "price": 123.45}]}'
        self.page.upload("#bid-file", "bid.json", bid)
        self.page.find("#bid-submit")
        self.assertEqual(self.page.rows("#bid"), [["G", "Unit", "0 – 90", "123.45"]])
        self.daemon.put(f"{PATH}/bids/S", {})
        self.page.click("#bid-submit")
        self.page.wait_for_text("#bid", "Someone else has submitted")
        self.assertEqual(self.daemon.get(f"{PATH}/bids/S"), {})
        self.take_refusals(412)

        self.page.upload("#bid-file", "bid.json", bid)
        self.page.click("#bid-submit")
        self.page.wait_for_text("#bid", "Submitted as version 2")

    def test_the_operator_closes_the_gate_and_unblocks_the_day(self):
        self.daemon.put_standing(self.case)
        self.daemon.put_inputs(self.case, DAY, ["bid"])
        self.daemon.put(f"{PATH}/forecasts/B", {"load_mw": 400})
        self.open(view="operator")
        self.assertEqual(self.page.rows("#submissions")[0][:2], ["S", "Not submitted"])

        self.page.click("#clear")
        self.assertEqual(self.page.text("dialog .notice.warning p"), "S")
        self.page.press(Keys.ENTER)  # the focus starts on Cancel
        wait_for(lambda: self.page.count("dialog") == 0, "the dialog to close")
        self.assertEqual(self.daemon.get(PATH)["status"], "open")

        self.page.click("#clear")
        self.page.click("dialog .danger")
        self.page.wait_for_text("#view", "cannot clear yet")
        self.page.click("#submissions a")
        self.page.upload("#forecast-file", "late.json", b'{"load_mw": 100}')
        self.page.click("#forecast-submit")
        self.daemon.wait_for_status(DAY, "published")
        self.page.click("#tab-market")
        self.page.wait_for_text("#areas", "300.00")

    def test_a_clearing_shows_its_progress_and_a_failed_one_can_be_run_again(self):
        solver = self.daemon.folder / "solver"
        solver.write_text("""#!/bin/sh
            echo '{"phase": "game", "round": 7, "gap": 0.25}' >&2
            until [ -e "$0.stop" ]; do sleep 0.05; done
            echo 'out of <memory>' >&2; exit 3""")
        solver.chmod(0o755)
        self.daemon.reload(f"[clearing]\nprogram = {solver}\nretry_seconds = 3600")
        self.daemon.put(f"{PATH}/case", self.case)
        self.daemon.ok("POST", f"{PATH}/clear")
        self.open(view="operator")
        self.page.wait_for_text("#day-status", "Playing the game · Round 7 · gap 25.000%")
        solver.with_suffix(".stop").touch()
        self.page.wait_for_text("#view .notice.bad", "out of <memory>")
        self.daemon.reload("[clearing]\nretry_seconds = 3600")
        self.page.click("#clear")
        self.page.click("dialog .danger")
        self.page.wait_for_text("#view", "Total cost")

    def test_one_spike_does_not_flatten_the_prices(self):
        self.case["areas"][1]["forecast"] = {"load_mw": [400] * 19 + [5000] + [400] * 4}
        self.daemon.put(f"{PATH}/case", self.case)
        self.daemon.clear(DAY)
        self.page.open(self.daemon)
        self.assertLess(self.page.axis("#energy-prices", "y")[1], 400)
        self.assertIn("above the chart, at 3,000 ¥/MWh (19:00–20:00)",
                      self.page.text("#energy-prices"))
        self.page.click("#energy-prices .spike button")
        self.assertGreaterEqual(self.page.axis("#energy-prices", "y")[1], 3000)

    def test_a_slow_or_lost_connection_is_explained(self):
        def connect(offline=False, latency=0):
            self.page.devtools("Network.emulateNetworkConditions", offline=offline,
                               latency=latency, downloadThroughput=-1, uploadThroughput=-1)

        self.page.open(self.daemon)
        self.page.devtools("Network.enable")
        self.addCleanup(connect)
        connect(offline=True)
        self.page.click("#next-day")
        self.assertIn("does not answer", self.page.text("#view"))
        self.assertEqual({"DISCONNECTED" in message for message in self.page.console()}, {True})
        connect(latency=300)
        self.page.run("""const note = document.getElementById("connection");
            new MutationObserver(() => (window.said ||= note.textContent))
              .observe(note, {childList: true})""")
        self.page.click("#retry")
        self.assertIn("3 July 2030", self.page.text("h1"))
        self.assertEqual(self.page.run("return window.said"), "Loading the day…")
