"""The web page in Chinese: a trader's whole day, and words for everything that the daemon names."""
import io
import re
import zipfile

from browser import PHONE, PageTest, periods
from harness import DAY, Daemon, tgcd

PATH = f"/v1/days/{DAY}"
LOADS = [400] * 19 + [900] + [400] * 4
MARKET = {
    "rules": {"pricing": "convex_hull"},
    "areas": [{"id": "甘肃", "forecast": {"load_mw": 100},
               "bid": {"units": [{"id": "河西", "max_mw": 2000, "price": 285}]}},
              {"id": "湖南"}],
    "lines": [{"id": "祁韶", "from": "甘肃", "to": "湖南", "max_mw": 600, "loss": 0.05, "tariff": 40}],
}
# Where the API's description lists the codes of each group of the page's words.
CODES = {"problem": "Problem code", "cause": "PriceReason cause", "term": "PriceTerm code",
         "limit": "PriceLimit code", "idle": "UnitVerdict", "status": "Status", "method": "Method",
         "concern": "Draft concerns items", "use": "ReadAs columns items use",
         "passed": "ReadAs columns items reason"}


def sheet_text(content):
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        return "".join(book.read(name).decode() for name in book.namelist())


def workbook(sheets):
    """A bare .xlsx file, from each sheet's rows."""
    schemas = "http://schemas.openxmlformats.org"
    main = f"{schemas}/spreadsheetml/2006/main"
    links = f"{schemas}/officeDocument/2006/relationships"

    def relationships(kind, targets):
        return f'<Relationships xmlns="{schemas}/package/2006/relationships">' + "".join(
            f'<Relationship Id="r{n}" Type="{links}/{kind}" Target="{target}"/>'
            for n, target in enumerate(targets)) + "</Relationships>"

    def cell(value):
        return (f'<c t="inlineStr"><is><t>{value}</t></is></c>' if isinstance(value, str)
                else f"<c><v>{value}</v></c>")

    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as book:
        book.writestr("_rels/.rels", relationships("officeDocument", ["xl/workbook.xml"]))
        book.writestr("xl/_rels/workbook.xml.rels",
                      relationships("worksheet", [f"{n}.xml" for n in range(len(sheets))]))
        names = "".join(f'<sheet name="{name}" r:id="r{n}"/>' for n, name in enumerate(sheets))
        book.writestr("xl/workbook.xml", f'<workbook xmlns="{main}" xmlns:r="{links}">'
                                         f"<sheets>{names}</sheets></workbook>")
        for n, rows in enumerate(sheets.values()):
            data = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
            book.writestr(f"xl/{n}.xml",
                          f'<worksheet xmlns="{main}"><sheetData>{data}</sheetData></worksheet>')
    return content.getvalue()


def forecast(load_heading, loads):
    """As a dispatch centre exports it, with a sheet of notes and a column of actuals."""
    rows = [[f"{hour + 1:02}:00", load, 123, 50] for hour, load in enumerate(loads)]
    return workbook({"说明": [["本表由调度中心导出"]],
                     "日前": [["时刻", load_heading, "实际负荷(MW)", "风电预测(MW)"], *rows]})


def bid(per_mwh=1, min_mw=0):
    return workbook({"机组": [["类型", "编号", "最小出力", "最大出力", "价格"],
                            ["机组", "岳阳", min_mw, 500, 480 * per_mwh],
                            ["机组", "益阳", 100, 300, 1000 * per_mwh]]})


class Chinese(PageTest):
    def assert_chinese(self, *names):
        super().assert_chinese("xlsx", *names)

    def send_forecast(self):
        page = self.page
        page.upload("#forecast-file", "预测.xlsx", forecast("负荷预测(MW)", [*LOADS[:-1], "待定"]))
        page.wait_for_text("#forecast .notice.bad", "第 25 行")
        self.assert_chinese()

        page.upload("#forecast-file", "预测.xlsx", forecast("甲曲线(MW)", LOADS))
        page.wait_for_text("#forecast .notice.bad", "甲曲线")
        self.assert_chinese()
        page.choose("#forecast [aria-label='甲曲线(MW)']", "load")
        page.click("#read-again")
        page.find("#forecast-submit")
        self.assertEqual(periods(page.series("#forecast")["负荷"]), LOADS)
        self.assertEqual(page.find("#forecast [aria-label='实际负荷(MW)']").get_property("value"),
                         "passed_over")
        self.assert_chinese()
        self.assert_fits()
        page.click("#forecast-submit")
        page.wait_for_text("#forecast", "提交成功，第 1 版")

    def send_bid(self):
        page = self.page
        page.click("#download-template button")
        self.assertIn("最大出力", sheet_text(page.downloaded(f"bid-湖南-{DAY}.xlsx")))
        page.upload("#bid-file", "报价.xlsx", bid(min_mw=700))
        self.assertRegex(page.find("#bid .notice.bad").text, "第 2 行.*岳阳.*高于最大出力")
        self.assert_chinese()
        page.upload("#bid-file", "报价.xlsx", bid(per_mwh=0.001))
        page.wait_for_text("#bid .notice.warning", "像是每千瓦时的价格")
        self.assert_chinese()
        page.upload("#bid-file", "报价.xlsx", bid())
        page.wait_for_text("#bid table", "480.00")
        page.click("#bid-submit")
        page.wait_for_text("#bid", "回执已由交易中心签名")
        self.assert_chinese()

    def prove_receipt(self, daemon):
        self.page.driver.refresh()
        self.page.click("#bid-receipt")
        saved = daemon.folder / "receipt.json"
        saved.write_bytes(self.page.downloaded(f"receipt-湖南-{DAY}-bid-v1.json"))
        proven = tgcd("prove", saved, "--key", daemon.get("/v1/keys")["keys"][0]["key"])
        self.assertEqual(proven.returncode, 0, proven.stderr)

    def ask_why(self):
        page = self.page
        page.click("#why-price")
        page.wait_for_text("#price-reason", "本省机组 岳阳 的报价")
        self.assertIn("祁韶 已满载", page.text("#price-reason"))
        self.assertEqual(page.rows("#price-reason")[-1][-1], "480.00")
        page.choose("#period-choice", "3")
        page.wait_for_text("#price-reason", "联络线 祁韶 的受入电力")
        self.assertEqual({row[0]: row[-1] for row in page.rows("#price-reason")},
                         {"甘肃的电能量价格": "285.00", "联络线 祁韶 的线损": "15.00",
                          "联络线 祁韶 的输电价": "40.00", "价格": "340.00"})
        page.click("#units tbody tr:last-child button")
        page.wait_for_text("dialog", "开机会亏损")
        self.assertIn(["利润", "−52,000.00"], page.rows("dialog"))
        self.assert_chinese()
        page.click("dialog button")

    def test_a_trader_goes_from_a_workbook_to_a_statement(self):
        daemon = self.enterContext(Daemon())
        daemon.put_standing(MARKET)
        daemon.put_inputs({"areas": MARKET["areas"][:1]}, DAY)
        page = self.page
        page.resize(PHONE)
        page.open(daemon, daemon.token("湖南"), "zh-CN", view="submit")
        self.send_forecast()
        self.send_bid()
        self.prove_receipt(daemon)

        page.click("#tab-area")
        self.assert_chinese()
        daemon.clear(DAY)
        page.find("#why-price")
        fetched = page.run("return performance.getEntriesByType('resource').map(r => r.name)")
        self.assertIn(f"{daemon.url}{PATH}?wait=10", fetched)
        self.ask_why()
        self.assert_sound()

        page.click("#download-statement button")
        statement = sheet_text(page.downloaded(f"湖南-{DAY}-statement.xlsx"))
        net_fen = daemon.get(f"{PATH}/areas/%E6%B9%96%E5%8D%97")["settlement"]["net_fen"]
        self.assertIn("净额", statement)
        self.assertIn(net_fen / 100, map(float, re.findall("<v>(.*?)</v>", statement)))

    def test_there_are_words_for_every_code_in_both_languages(self):
        daemon = self.enterContext(Daemon())
        self.page.open(daemon)
        words = self.page.driver.execute_async_script(
            'import("./web/text/translate.js").then(({WORDS}) => arguments[0](WORDS))')
        for key, (english, chinese) in words.items():
            self.assertEqual(*(set(re.findall(r"{\w+}", text)) for text in (english, chinese)), key)
        schemas = daemon.get("/openapi.json")["components"]["schemas"]
        for group, path in CODES.items():
            schema = schemas
            for step in path.split():
                schema = schema.get("properties", schema)[step]
                schema = schemas[schema["$ref"].split("/")[-1]] if "$ref" in schema else schema
            self.assertLessEqual({f"{group}.{code}" for code in schema["enum"] if code}, set(words))
