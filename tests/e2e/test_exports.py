"""Forecasts as dispatch centres export them: only what is surely the forecast counts."""
import datetime
import json
import unittest
import urllib.parse

import workbooks
from harness import DAY, ROOT, DaemonTest, tgcd
from test_spreadsheets import read
from workbooks import DATE, DATE_AND_TIME, MEGAWATTS, TIME, Formula, Typed

HOURS = range(24)
MIDNIGHT = datetime.datetime(2030, 7, 2)
SERIAL = 47666
LOAD = [9000 + 7 * t for t in HOURS]
WIND = [800 + t * t for t in HOURS]
SOLAR = [3 * max(0, 36 - (t - 12) ** 2) for t in HOURS]
BOTH = [wind + solar for wind, solar in zip(WIND, SOLAR)]
NOTHING = [0] * 24
# What stands under a heading, by the letter after its "=". With no letter it is a decoy.
SERIES = {"L": LOAD, "W": WIND, "S": SOLAR, "B": BOTH, "g": [4 + t % 5 for t in HOURS],
          "a": [wind - 300 for wind in WIND], "b": [300] * 24,
          "x": [load - 2000 for load in LOAD], "y": [2000] * 24,
          "M": [both + 50 for both in BOTH]}

# Headings, and the renewables that they must give.
READ = [
    ("负荷预测=L,风电预测=W,风电实测,风电超短期预测,风电(昨日)", WIND),
    ("日前统调负荷=L,日内统调负荷,实时统调负荷,日前光伏=S,光伏实发", SOLAR),
    ("DA Load=L,RT Load,DA Wind=W,Wind HourAhead,wind_actual,Wind (observed)", WIND),
    ("Day-ahead Total Load Forecast [MW] - BZN|DE-LU=L,Actual Total Load [MW] - BZN|DE-LU",
     NOTHING),
    ("负荷,负荷预测=L,风电,风电预测=W", WIND),
    ("Load forecast=L,Wind P10,Wind P50=W,Wind P90,Solar low,Solar=S,Solar high", BOTH),
    ("load=L,wind_forecast=W,wind_forecast_upper,wind_forecast_min,wind 95% CI", WIND),
    ("负荷=L,负荷上限,光伏预测=S,光伏置信区间上界,光伏最大出力,光伏理论功率", SOLAR),
    ("负荷=L,风电=W,弃风电力,风电受阻,光伏=S,弃光,新能源限电", BOTH),
    ("Demand=L,Wind available=W,Wind curtailed,Solar spill,Wind frobnication", WIND),
    ("负荷=L,风力等级,风力(级),平均风速(m/s),光照强度,太阳辐射(W/m2),体感温度", NOTHING),
    ("Load=L,Wind force,Wind (m/s),Wind gust,Solar radiation,Solar (W/m2),Wind share", NOTHING),
    ("load=L,wind=W,windspeed,Wind CF (%),Solar capacity (MW),Price", WIND),
    ("省调负荷=L,外送负荷,外来电预测,省间联络线计划,抽蓄负荷,净负荷,火电竞价空间,风电=W", WIND),
    ("System load=L,Tie-line load,Net load,Net imports,Pumping load,Nuclear,Coal,Wind=W", WIND),
    ("全网用电负荷=L,发电总出力,地方电厂出力,正备用,负备用,储能,新能源总加=B", BOTH),
    ("直调负荷=L,市场化负荷,风电负荷=W,光伏负荷=S", BOTH),
    ("负荷=L,集中式光伏=a,分布式光伏=b,光伏=W", WIND),
    ("Load=L,Wind=W,Wind onshore=a,Wind offshore=b,Solar=S", BOTH),
    ("Load=L,Wind onshore=a,Wind offshore=b,Solar=S", BOTH),
    ("负荷=L,风电合计=W,陆上风电=a,海上风电=b,北部风电=a,南部风电=b", WIND),
    ("负荷=L,风电=W,其中:海上风电=b", WIND),
    ("负荷=L,甲风电场=a,乙风电场=b", WIND),
    ("负荷=L,山东风电=W,山东陆上风电=a,山东海上风电=b", WIND),
    ("load=L,wind_1=a,wind_11=b", WIND),
    ("Load=L,Total renewables=B,Wind=W,PV=S", BOTH),
    ("Load=L,Wind + Solar=B,Wind=W,Solar=S", BOTH),
    ("负荷=L,新能源(含生物质)=B,风电=W,光伏=S,合计=B", BOTH),
    ("负荷=L,新能源=M,风电=W,光伏=S", SERIES["M"]),
    ("负荷=L,新能源=W,风电=W,水电=S", BOTH),
    ("负荷=L,可再生能源=B,风电=W,水电=S", BOTH),
    ("North load=x,South load=y,Total load=L", NOTHING),
    ("某省电网负荷=L,风电(MW)=W,风电电量(MWh)", WIND),
    ("Active power (MW)=L", NOTHING),
    ("有功(MW)=L,无功(Mvar),电压(kV)", NOTHING),
    ("户号,P(MW)=L", NOTHING),
    ("Load=L,Wind P33,Wind Q66,Other generation", NOTHING),
    ("Consumption=L,Temperature", NOTHING),
]

# Headings, and words of the refusal.
REFUSED = [
    ("外送负荷预测,风电预测", "no forecast of the load"),
    ("Interchange load forecast,Metered load", "not a day-ahead forecast"),
    ("居民负荷,工业负荷", "no forecast of the load"),
    ("Frobnicated load,wind", 'numbers of "Frobnicated load"'),
    ("统调负荷,全网负荷", "both look like the load"),
    ("North load,South load", "both look like the load"),
    ("负荷,风力=g", 'numbers of "风力"'),
    ("Load,Temperature,Wind=g", "the wind's speed"),
    ("负荷,光伏=W,分布式光伏=b", "the same power twice"),
    ("Load,Wind forecast ECMWF,Wind forecast GFS", "the same power twice"),
    ("负荷,风电预测1,风电预测2", 'numbers of "风电预测1"'),
    ("Load,Wind north,Wind offshore", "the same power twice"),
    ("负荷,7月1日风电,7月2日风电", "cannot tell"),
    ("Load,Renewables=M,Wind=W,Hydro=S", "the same power twice"),
    ("Generation (MW)", "cannot tell"),
    ("Load,Ridge", 'numbers of "Ridge"'),
]


def columns(headings, first="time", label=lambda t: f"{t + 1:02}:00"):
    named = [heading.partition("=") for heading in headings.split(",")]
    return [[first] + [heading for heading, _, _ in named]] + [
        [label(t)] + [SERIES[key][t] if key else 5000 + 100 * c + 13 * t
                      for c, (_, _, key) in enumerate(named)] for t in HOURS]


def as_csv(rows):
    return "".join(",".join("" if cell is None else str(cell) for cell in row) + "\n"
                   for row in rows)


def hourly(header, row, hours=range(-24, 48)):
    """Rows over three days; `row` formats the local start s, its end e, and the start in UTC u."""
    lines = [header]
    for t in hours:
        start = MIDNIGHT + datetime.timedelta(hours=t)
        serial = SERIAL + t / 24
        lines.append(row.format(
            s=start, e=start + datetime.timedelta(hours=1), u=start - datetime.timedelta(hours=8),
            serial=serial, day=int(serial), fraction=serial % 1, n=t % 24 + 1, index=t + 25,
            L=LOAD[t] if t in HOURS else 1, W=WIND[t] if t in HOURS else 1))
    return "\n".join(lines) + "\n"


class Exports(unittest.TestCase):
    def assert_reads(self, content, renewables, *options, load=LOAD):
        done = read(content, *options)
        self.assertEqual(done.returncode, 0, done.stderr.decode())
        forecast = json.loads(done.stdout)
        self.assertEqual(forecast["load_mw"], load)
        parts = [NOTHING, *forecast.get("renewables_mw", {}).values()]
        self.assertEqual([sum(values) for values in zip(*parts)], renewables, done.stderr.decode())
        return forecast

    def assert_refuses(self, content, words, *options):
        done = read(content, *options)
        self.assertEqual((done.returncode, done.stdout), (1, b""), done.stderr.decode())
        self.assertIn(words, done.stderr.decode())
        self.assertLessEqual(len(done.stderr.splitlines()), 7)

    def test_the_shapes_of_real_exports(self):
        folder = ROOT / "tests/data/forecast-exports"
        for name, wanted in json.loads((folder / "expected.json").read_text()).items():
            with self.subTest(name):
                done = tgcd("read-forecast", folder / name, "--date", "2026-07-02")
                self.assertEqual(done.returncode, int("refuse" in wanted), done.stderr)
                found = json.loads(done.stdout or "{}")
                self.assertEqual(found.get("load_mw"), wanted.get("load_mw"))
                totals = [round(sum(values), 3)
                          for values in zip(*found.get("renewables_mw", {}).values())]
                self.assertEqual(totals, wanted.get("renewables_mw_total") or [])

    def test_headings_tell_what_counts_in_either_layout(self):
        for headings, renewables in READ:
            with self.subTest(headings):
                self.assert_reads(as_csv(columns(headings)), renewables)
                self.assert_reads(workbooks.write({"1": list(zip(*columns(headings)))}), renewables)
        for headings, words in REFUSED:
            with self.subTest(headings):
                self.assert_refuses(as_csv(columns(headings)), words)

    def test_headings_of_several_rows(self):
        body = as_csv(columns("=L,,=W,")[1:])
        for header in ["Time,Forecast,Actual,Forecast,Actual\n,Load,Load,Wind,Wind",
                       ",Load,,Wind,\nTime,Day-ahead,Real-time,Day-ahead,Real-time",
                       ",预测,实际,预测,实际\n时刻,负荷,负荷,风电,光伏",
                       "某省预测\n日期:2030-07-02,,,,单位:MW\n时刻,负荷,,风电,\n,预测,实际,预测,实际\n,MW,MW,MW,MW",
                       "Area,Shandong\nVersion,3\nTime,Load,Load actual,Wind,Wind max"]:
            with self.subTest(header):
                self.assert_reads(f"{header}\n{body}", WIND)
        self.assert_refuses("某省实际负荷曲线\n" + as_csv(columns("负荷")), "not a day-ahead")

    def test_a_total_of_every_column_is_no_period(self):
        content = hourly("Year,Month,Day,Period,load", "{s.year},{s.month},{s.day},{n},{L}", HOURS)
        self.assert_reads(content + "Total,168,48,300,217932\n", NOTHING)

    def test_rows_that_are_marked(self):
        for header, rows in [
            ("time,type,load,wind", ["Actual,1,1", "Forecast,{L},{W}"]),
            ("时间,数据类型,负荷,风电", ["日前,{L},{W}", "实时,2,2"]),
            ("时间,名称,类型,数值", ["统调负荷,预测,{L}", "统调负荷,实际,1", "风电,预测,{W}", "核电,预测,3"]),
            ("time,series,value,unit", ["load,{L}000,kW", "wind,{W},MW"]),
        ]:
            with self.subTest(header):
                self.assert_reads(hourly(header, "\n".join("{s}," + row for row in rows)), WIND)
        self.assert_refuses(hourly("time,status,load", "{s},Measured,{L}"), "not a day-ahead")

    def test_times(self):
        for header, row, *hours in [
            ("UTC时间,北京时间", "{u},{s}", range(-16, 56)),
            ("local,datetime_utc", "{s},{u}", range(-16, 56)),
            ("datetime_beginning_utc,datetime_beginning_ept", "{u},{s}", range(-5, 30)),
            ("date_utc,hour_utc,date,hour", "{u:%Y-%m-%d},{u.hour},{s:%Y-%m-%d},{s.hour}"),
            ("date,UTC date,UTC time", "{s:%Y-%m-%d},{u:%Y-%m-%d},{u:%H:%M}"),
            ("Time (UTC)", "{u}", range(-16, 56)),
            ("Time (GMT)", "{u}", HOURS),
            ("time", "{u:%Y-%m-%dT%H:%M:%SZ}"),
            ("time", "{s:%Y-%m-%dT%H:%M:%S}+08:00"),
            ("Time (UTC+8)", "{s}"),
            ("时段", "{s:%Y-%m-%d %H:%M}~{e:%Y-%m-%d %H:%M}"),
            ("MTU", "{s:%d/%m/%Y %H:%M:%S} - {e:%d/%m/%Y %H:%M:%S} (CET)"),
            ("Interval end,Interval start", "{e},{s}", range(-3, 27)),
            ("发布时间,时间", "2030-06-30 09:00,{s}"),
            ("发布日期,日期,时刻", "2030-06-30,{s:%Y%m%d},{s:%H:%M}"),
            ("Date,Hour Ending", "{day},{n}"),
            ("Timestamp", "{serial:.5f}"),
            ("日期,时刻", "{day},{fraction:.6f}"),
            ("序号,年,月,日,时段", "{index},{s.year},{s.month},{s.day},{n}"),
            ("Year,Month,Day,Hour,Minute", "{s.year},{s.month},{s.day},{s.hour},0"),
        ]:
            with self.subTest(header=header, row=row):
                self.assert_reads(hourly(f"{header},load,wind", row + ",{L},{W}", *hours), WIND)
        self.assert_refuses(hourly("time_utc,load", "{s},{L}", HOURS), "another time zone")
        self.assert_refuses(hourly("Hour (UTC),load", "{n},{L}", HOURS), "needs a date")
        self.assert_reads(hourly("time,load", "{s:%Y-%m-%dT%H:%M}-05:00,{L}"), NOTHING,
                          "--utc-offset=-5")

    def test_gbk_that_is_also_valid_utf8(self):
        content = as_csv(columns("load=L", "小时", lambda t: t + 1)).encode("gbk")
        self.assertIn("Сʱ", content.decode("utf-8"))
        self.assert_reads(content, NOTHING)
        self.assertIn(b"UTF-8", read(as_csv(columns("load=L,temp (°C),note é,W/m²"))).stderr)

    def test_reserve_counts_only_as_a_requirement(self):
        for heading in "reserve_mw", "Spinning reserve requirement", "备用需求":
            forecast = self.assert_reads(as_csv(columns(f"load=L,{heading}=b")), NOTHING)
            self.assertEqual(forecast["reserve_mw"], SERIES["b"])
        margins = as_csv(columns("load=L,Reserve margin,正备用=b"))
        self.assertNotIn("reserve_mw", self.assert_reads(margins, NOTHING))
        self.assertIn("reserve_mw", self.assert_reads(margins, NOTHING, "--reserve", "正备用"))

    def test_naming_settles_what_is_in_doubt(self):
        content = as_csv(columns("Last=L,Ridge=W,Hill=S,wind,实际负荷", "Zeit"))
        self.assert_refuses(content, "--load")
        self.assert_reads(content, BOTH, "--load", "last", "--renewables", "Ridge, D")
        self.assert_reads(content, NOTHING, "--load", "B", "--renewables", "none")
        self.assert_refuses(content, 'reference "Lust"', "--load", "Lust")
        self.assert_refuses(content, "named twice", "--load", "B", "--renewables", "Last")
        self.assert_reads(as_csv(columns("load (MWh)=L")), NOTHING, "--unit", "MW")
        both_ends = hourly("time,load", "{s},{L}", range(25))
        self.assert_refuses(both_ends, "start or the end")
        self.assert_reads(both_ends, NOTHING, "--labels", "start")
        self.assert_reads(hourly("a,b,load", "{e},{s},{L}", range(-24, 24)), NOTHING, "--time", "b")

    def test_workbooks(self):
        plain, decoy = columns("负荷=L,风电=W"), columns("负荷,风电")
        dated = {day: columns(f"load={key},wind=W", label=lambda t: Typed(
            SERIAL + day + t / 24, DATE_AND_TIME)) for day, key in ((-1, "x"), (0, "L"), (1, "y"))}
        merged = [["日期", "时刻", "预测值", None], [None, None, "负荷", "风电"]] + [
            [Typed(SERIAL - 1462, DATE) if t == 0 else None, Typed((t + 1) / 24, TIME),
             Formula(LOAD[t]), Typed(WIND[t], MEGAWATTS)] for t in HOURS]
        for name, content in {
            "a sheet for each series": workbooks.write(
                {"说明": [["见后"]], "Load": columns("MW=L"), "Wind": columns("Forecast=W,Actual"),
                 "电价": columns("日前,实时"), "气象": columns("风,云")}),
            "actuals beside": workbooks.write({"实际": decoy, "预测": plain}),
            "a sheet for each day": workbooks.write({"7月1日": decoy, "7月2日": plain, "0703": decoy}),
            "dated rows": workbooks.write({f"Sheet{day + 2}": rows for day, rows in dated.items()}),
            "hidden": workbooks.write({"old": decoy, "new": plain}, hidden=["old"]),
            "merged, typed and computed": workbooks.write(
                {"1": merged}, ["A1:A2", "B1:B2", "C1:D1", "A3:A26"], since_1904=True),
            "away from the corner": workbooks.write(
                {"1": [[], [None, "预测"]] + [[None, *row] for row in plain]}),
        }.items():
            with self.subTest(name):
                self.assert_reads(content, WIND)
        twins = workbooks.write({"甲": decoy, "乙": plain})
        self.assert_refuses(twins, 'sheet "乙": row 1: "负荷" and "负荷" both look like the load')
        self.assert_reads(twins, WIND, "--sheet", "乙")
        self.assert_reads(twins, WIND, "--load", "乙!B", "--renewables", "乙!C")
        self.assert_refuses(twins, 'has "甲", "乙"', "--sheet", "丙")
        stale = workbooks.write({"负荷": columns("负荷=L"), "风电(2030-07-01)": columns("风电")})
        self.assert_refuses(stale, "nothing for 2030-07-02")
        plain[5][1] = Formula(None)
        self.assert_refuses(workbooks.write({"1": plain}), "row 6: the formula of 负荷 at 05:00")

    def test_workbooks_past_the_limits_or_damaged(self):
        def with_sheet(xml):
            return workbooks.write({"1": [["x" * 2000]]}, replaced={"xl/0.xml": xml})

        huge = with_sheet("<a>" + " " * (33 << 20) + "</a>")
        size = (7 + (33 << 20)).to_bytes(4, "little")
        for content, words in [
            (huge, "unpacks to more than the limit of 32 MiB"),
            (huge.replace(size, (1000).to_bytes(4, "little")), "workbook"),
            (with_sheet("<a>" + '<row><c t="s"><v>0</v></c></row>' * 20000 + "</a>"), "unpacks"),
            (with_sheet("<a>" + '<row><c r="XFD1"><v>1</v></c></row>' * 70 + "</a>"), "cells"),
            (with_sheet('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'), "damaged"),
            (with_sheet("<a>" * 100 + "</a>" * 100), "damaged"),
            (with_sheet('<a><row><c t="s"><v>9</v></c></row></a>'), "damaged"),
            (with_sheet("<a/>")[:-30], "damaged"),
            (workbooks.write({}), "no .xlsx workbook"),
        ]:
            with self.subTest(words):
                self.assert_refuses(content, words)


class OverHttp(DaemonTest):
    def test_a_refusal_lists_the_columns_and_naming_settles_it(self):
        daemon = self.start()
        daemon.put("/v1/areas/A", {})
        route = f"/v1/days/{DAY}/forecasts/A"
        content = workbooks.write({"日前": columns("负荷=L,山脊=W,核电,实际负荷"), "空": []})
        problem = self.assert_refused(daemon.operator("PUT", route, content), 422, "invalid_input")
        self.assertEqual([(column["ref"], column["use"], column["reason"])
                          for column in problem["read_as"]["columns"]],
                         [("日前!A", "time", None), ("日前!B", "load", None), ("日前!C", "unsure", None),
                          ("日前!D", "passed_over", "other_series"),
                          ("日前!E", "passed_over", "not_forecast")])
        query = urllib.parse.urlencode({"sheet": "日前", "renewables": "日前!C"})
        self.assertEqual(daemon.put(f"{route}?{query}", content)["read_as"]["sheets"],
                         [{"name": "日前", "used": True}, {"name": "空", "used": False}])
        self.assertEqual(daemon.get(route), {"load_mw": LOAD, "renewables_mw": {"山脊": WIND}})

    def test_utc_goes_by_the_markets_zone(self):
        daemon = self.start("[market]\ntimezone = Asia/Tokyo\n")
        daemon.put("/v1/areas/A", {})
        daemon.put(f"/v1/days/{DAY}/forecasts/A",
                   hourly("time_utc,load", "{u},{L}", range(-16, 56)))
        self.assertEqual(daemon.get(f"/v1/days/{DAY}/forecasts/A")["load_mw"], [1] + LOAD[:23])
