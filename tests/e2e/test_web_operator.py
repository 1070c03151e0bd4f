"""The operator's acts on the web page: the gate, a review, a correction and a month's close."""
from browser import PageTest, shown_number
from harness import DAY, Daemon, two_areas

PATH = f"/v1/days/{DAY}"
NAMES = "S", "B", "cheap", "dear", "Asia/Shanghai", "csv"


class Operator(PageTest):
    def start(self, config="", **changes):
        self.daemon = self.enterContext(Daemon(config))
        case = dict(two_areas(), **changes)
        self.daemon.put_standing(case)
        self.daemon.put_inputs(case, DAY)

    def open(self, view="operator", language="en-GB"):
        self.page.open(self.daemon, self.daemon.token(), language, date=DAY, view=view)

    def assert_status(self, *wanted):
        status = self.daemon.get(PATH)
        self.assertEqual((status["status"], status["reason"]), wanted)

    def test_a_gate_is_extended_given_up_and_reopened(self):
        self.start()
        self.open()
        self.page.click("#extend")
        self.page.click("dialog .primary")
        self.assertTrue(self.page.has_focus("#reason:invalid"))
        self.page.confirm("the link was down")
        self.assert_status("open", "the link was down")
        self.assertEqual(self.daemon.get(PATH)["gate_closure"], "2030-07-01T12:30:00+08:00")
        self.assertIn("12:30", self.page.text("#day-status"))

        # The operator's words are never taken for one of the daemon's sentences.
        self.open(language="zh-CN")
        self.page.click("#give-up")
        self.page.confirm("there is no contract K")
        self.assert_status("skipped", "there is no contract K")
        self.assertIn("there is no contract K", self.page.text("#view"))

        self.page.click("#reopen")
        self.page.fill("#until", "2030-07-01T15:45")
        self.page.confirm("误操作")
        self.assert_status("open", "误操作")
        self.assertEqual(self.daemon.get(PATH)["gate_closure"], "2030-07-01T15:45:00+08:00")

    def test_a_day_that_sheds_load_is_reviewed_and_then_approved(self):
        self.start("[market]\nreview = concerns")
        self.daemon.put(f"{PATH}/forecasts/B", {"load_mw": 400000})
        self.open(language="zh-CN")
        self.assertIn("单位是否有误", self.page.rows("#submissions")[0][-1])
        self.page.click("#clear")
        self.page.confirm()
        self.page.wait_for_text("#concerns", "存在失负荷")
        self.assertEqual(set(self.page.series("#energy-prices")["B"]), {3000})
        self.assert_chinese(*NAMES)
        self.page.click("#approve")
        self.page.confirm("确属缺电")
        self.page.wait_for_text("#day-status", "已发布")
        self.assertIn("省份 B：第 1-24 时段失负荷", self.page.text("#warnings"))
        self.assert_chinese(*NAMES)

    def test_a_correction_is_tried_and_then_published_with_its_reason(self):
        self.start()
        self.daemon.clear(DAY)
        self.open()
        self.page.choose("#correction-kind", "forecast")
        self.page.upload("#correction-file", "B.csv", b"time,load_mw\n" + b"".join(
            b"%d,500\n" % period for period in range(1, 25)))
        self.page.click("#try")
        self.page.confirm("a new forecast")
        self.page.find("#publish")
        self.assertIn(["S", "720,000.00", "0.00"], self.page.rows("#changes"))

        self.page.choose("#correction-kind", "line")
        self.page.fill("#limit", "0")
        self.page.click("#try")
        self.page.confirm("<i>derated")
        self.page.find("#publish")
        self.assertIn(["B", "2,880,000.00", "200.00"], self.page.rows("#changes"))
        self.assertEqual(self.daemon.get(PATH)["revision"], 1)
        self.page.click("#publish")
        self.page.confirm()
        self.page.wait_for_text("#day-status", "Revision 2")

        self.page.open(self.daemon, self.daemon.token("B"), view="area")
        self.assertRegex(self.page.text("#view .notice"), r"Corrected in revision 2\s+<i>derated")
        self.page.click("#tab-market")
        self.assertIn("<i>derated", self.page.text("#view .notice"))
        self.assertIn("No energy flows", self.page.text("#flows"))
        self.assertEqual(self.page.rows("#lines"), [["S-B", "S → B", "0", "Closed"]])

    def send(self, kind, text):
        self.page.upload(f"#{kind}-file", f"{kind}.csv", text.encode())
        self.page.click(f"#{kind}-submit")
        self.page.wait_for_text(f"#bulk-{kind}", "Stored: 1")

    def test_a_month_is_metered_closed_and_adjusted_in_the_next(self):
        self.start()
        self.open("month")
        self.assertIn("No day of this month", self.page.text("#view"))
        self.send("contracts", "id,line,month,energy_mwh,price\nK,S-B,2030-07,30000,400\n")
        self.daemon.clear(DAY)
        self.daemon.set_time("2030-08-01 09:00")
        self.open("month")
        self.send("deliveries", f"contract,date,energy_mwh\nK,{DAY},900\n")
        self.page.click("#preview-month")
        self.page.find("#close-month")
        self.assertEqual(self.page.rows("#deliveries"),
                         [["K", "S-B", "30,000.0", "900.0", "29,100.0"]])
        self.assertEqual(self.daemon.get("/v1/months/2030-07")["status"], "open")
        self.page.click("#close-month")
        self.page.confirm("all meters read")
        self.assertRegex(self.page.text("#view .notice.good"),
                         r"Closed at 1 Aug.*\s+all meters read")
        self.assertEqual(self.page.rows("#line-money")[0][3], "360,000.00")
        self.assert_sound()

        self.daemon.ok("POST", f"{PATH}/revisions?wait=100",
                       {"reason": "late news", "forecasts": {"B": {"load_mw": 500}}})
        self.daemon.put_inputs(two_areas(), "2030-08-02")
        self.daemon.clear("2030-08-02")
        self.page.open(self.daemon, self.daemon.token("S"), view="area")
        *_, net, adjustment, due = self.page.rows("#settlement")
        self.assertEqual(adjustment, [DAY, "late news", "720,000.00"])
        self.assertEqual(shown_number(due[-1]), shown_number(net[-1]) + 720000)
