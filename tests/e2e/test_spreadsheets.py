"""Forecast files as people save them: read to the exact numbers, or refused with the cause."""
import csv
import datetime
import decimal
import io
import json
import random
import subprocess
import unittest

from harness import DAY, PATIENCE_S, ROOT, TGCD, Daemon

DATA = ROOT / "tests" / "data"
MIDNIGHT = datetime.datetime(2030, 7, 2)
LOAD = [1000 + t for t in range(24)]
WIND = [200.5 + t for t in range(24)]
UNITS = {"MW": 0, "kW": 3, "万千瓦": -1, "GW": -3, "兆瓦": 0}


def read(content, *options):
    content = content.encode() if isinstance(content, str) else content
    return subprocess.run([TGCD, "read-forecast", "-", "--date", "2030-07-02", *options],
                          input=content, capture_output=True, timeout=PATIENCE_S)


def sheet(header="time,load,wind", row="{end}:00,{load},{wind}", hours=range(24)):
    rows = [row.format(start=t, end=t + 1, clock=(t + 1) % 24, load=1000 + t, wind=200.5 + t)
            for t in hours]
    return "\n".join([header, *rows, ""])


def random_labels(rng, count, days):
    """A heading, and a label for each period of each day."""
    step = datetime.timedelta(minutes=24 * 60 // count)
    lag = rng.choice([0, 1])
    dated = ["%Y-%m-%d %H:%M", "%Y/%-m/%-d %-H:%M:%S", "%Y-%m-%dT%H:%M:%S", "%Y年%-m月%-d日 %H:%M",
             "%d.%m.%Y %H:%M", "%d-%b-%Y %I:%M %p", "%Y%m%d %H%M"]
    form = rng.choice(dated + ["%H:%M", "%-H:%M:%S", "%-I:%M %p", "T%H%M", None] * (len(days) == 1))
    if form is None:
        return rng.choice(["period", "时段", "Interval"]), [t + lag for t in range(count)]
    return rng.choice(["time", "时刻", "Timestamp"]), [
        (MIDNIGHT + (day * count + t + lag) * step).strftime(form)
        for day in days for t in range(count)]


def random_saving(rng):
    """A file's bytes, and the load and wind that it holds for the day."""
    count = rng.choice([24, 48, 96])
    days = rng.choice([[0], [0], [-1, 0, 1], [0, 1]])
    separator = rng.choice(",;\t")
    marks = str.maketrans(".,", rng.choice([".,", ",.", ", "]))
    grouping = rng.choice(["f", ",f"])
    unit = rng.choice(list(UNITS))
    heading, labels = random_labels(rng, count, days)
    columns, expected = [[heading, *labels]], []
    for names in (["Load", "负荷", "LOAD forecast", "demand"], ["wind", "风电", "Wind power"]):
        values = [decimal.Decimal(rng.randrange(200000)).scaleb(-1) for _ in labels]
        expected.append([float(value) for value in values[days.index(0) * count:][:count]])
        cells = [format(value.scaleb(UNITS[unit]), grouping).translate(marks) for value in values]
        suffix = rng.choice([" ({})", "（{}）", "_{}"]).format(unit)
        columns.append([rng.choice(names) + suffix, *cells])
    rows = list(zip(*rng.sample(columns, 3)))
    if len(days) == 1 and rng.random() < 0.25:
        rows = columns
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=rng.choice(["\n", "\r\n", "\r"]),
               quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
               ).writerows(rng.choice([[], [["某省负荷预测"], []]]) + rows)
    return out.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "gbk"])), expected


class Spreadsheets(unittest.TestCase):
    def assert_reads(self, content, load=LOAD, wind=WIND):
        done = read(content)
        self.assertEqual(done.returncode, 0, done.stderr.decode())
        forecast = json.loads(done.stdout)
        self.assertEqual(forecast["load_mw"], load)
        self.assertEqual(list(forecast["renewables_mw"].values()), [wind])
        return done.stderr.decode()

    def test_the_forms_of_chinese_market_files(self):
        folder = DATA / "forecast-forms"
        expected = json.loads((folder / "expected.json").read_text())
        paths = [path for path in folder.glob("[!.]*") if not path.name.startswith("refuse")]
        self.assertEqual(len(paths), 8)
        for path in paths:
            with self.subTest(path.name):
                self.assert_reads(path.read_bytes(), expected["load_mw"],
                                  *expected["renewables_mw"].values())
        refused = read((folder / "refuse-missing-period.csv").read_bytes())
        self.assertIn(b"row 41: the period 10:15 is missing", refused.stderr)

    def test_the_daemon_reads_them_alike(self):
        folder = DATA / "forecast-forms"
        load = json.loads((folder / "expected.json").read_text())["load_mw"]
        route = f"/v1/days/{DAY}/forecasts/A"
        as_curl_sends = {"Content-Type": "application/x-www-form-urlencoded"}
        with Daemon() as daemon:
            daemon.put("/v1/rules", {"period_minutes": 15})
            daemon.put("/v1/areas/A", {})
            for path in sorted(folder.glob("[!.]*")):
                reply = daemon.operator("PUT", route, path.read_bytes(), as_curl_sends)
                allowed = [422] if path.name.startswith("refuse") else [200, 201]
                self.assertIn(reply.status, allowed, reply.text)
                self.assertEqual(daemon.get(route)["load_mw"], load, path.name)

    def test_rarer_forms(self):
        forms = [path.read_text() for path in (DATA / "sheets").iterdir()] + [
            sheet(row="{clock}:00,{load},{wind}"),
            sheet(row="{clock}:00,{load},{wind}", hours=range(23, -1, -1)),
            sheet().replace("24:00", "1900/1/1 0:00"),
            sheet("date,time,load,wind", "2030/7/2,{clock}:00,{load},{wind}"),
            sheet("load,wind", "{load},{wind}"),
            sheet(",load,renewable: Ridge 2", "{start},{load},{wind}"),
            sheet("time,load,wind,wind speed", "{end}:00\t,{load},{wind},7"),
            sheet("time,SystemLoadKW,wind_kw", "{end}:00,{load}000,{wind}e3"),
            sheet("time,load,wind,unit", "{end}:00,{load}000,{wind}e3,kW"),
            sheet(row="{end}:00,{load}000,{wind}e3") + "Unit: kW\n",
            "Installed: 500 MW\n" + sheet(),
            sheet("time,load,wind,单位:kW", "{end}:00,{load}000,{wind}e3"),
            sheet(row="7/2/2030 {end}:00,{load},{wind}").replace("2/2030 24", "3/2030 0"),
            sheet(row="2030-07-01 {end}:00,1,1") + sheet(row="2030-07-02 {end}:00,{load},{wind}"),
        ]
        for form in forms:
            with self.subTest(form[:60]):
                self.assert_reads(form)

    def test_it_says_how_the_file_was_read(self):
        said = self.assert_reads((DATA / "sheets" / "unit-in-title.csv").read_text().encode("gbk"))
        for words in ("GB18030", "by their end", '"负荷" in 万千瓦', '"气温" is not forecast power'):
            self.assertIn(words, said)

    def test_whatever_is_ambiguous_is_refused_with_its_row(self):
        for content, words in [
            (sheet(hours=range(-1, 24)), "row 26: the labels run from"),
            (sheet(hours=range(23)), "either the start or the end"),
            (sheet(hours=[0, *range(24)]), 'row 3: "1:00" repeats the period of row 2'),
            (sheet(row="2030-07-03 {end}:00,1,1"), "row 2: the file has nothing for 2030-07-02"),
            (sheet(row="7/2/2030 {start}:00,1,1"), "row 2: cannot tell whether the dates"),
            (sheet(row="2030-07-02T{start}:00Z,1,1"), "time zone"),
            (sheet("date,time,load", "someday,{end}:00,1"), 'row 2: "someday" is not a date'),
            (sheet("time;load", "{end}:00;5,368"), "row 2: cannot tell whether the mark"),
            (sheet(row="{end}:00,5,368.5,1"), "row 2: there are more cells than headings"),
            (sheet().replace("205.5", ""), "row 7: the value \"\" of wind at 6:00 is empty"),
            (sheet().replace("205.5", "-1"), "row 7: the value \"-1\" of wind at 6:00 is negative"),
            (sheet().replace("205.5", '"205,5"'), "another decimal mark"),
            (sheet("time,load (kW),wind"), 'row 1: cannot tell the unit of "wind"'),
            ("Installed 55 kW\n" + sheet(), 'row 2: cannot tell the unit of "load"'),
            (sheet("time,load (MWh),wind"), "must be one of power"),
            (sheet("time,load (10^4 kW),wind"), "must be one of power"),
            (sheet("time,负荷(亿千瓦),wind"), "must be one of power"),
            (sheet("time,load,demand"), "both look like the load"),
            (sheet("time,load,=1+1"), 'cannot tell what the numbers of "=1+1" are'),
            (sheet("time,load,风电,新能源", "{end}:00,1,2,1"), "the same power twice"),
            (sheet("time,net load,wind"), "found no forecast of the load"),
            (sheet(hours=range(12)) + sheet("time,wind,load", hours=range(12, 24)), "differs"),
            (sheet() + "a,b\n" * 10001, "more than the limit"),
            (sheet().replace("\n", ""), "--data-binary"),
            (b"PK\x03\x04\x14\x00", "Save As"),
            (b"\xd0\xcf\x11\xe0\xa1\xb1", "Save As"),
            (b"", "empty"),
            ('{"load_mw": [1, 2]}', "/load_mw: has 2 values"),
        ]:
            with self.subTest(words):
                done = read(content)
                self.assertEqual((done.returncode, done.stdout), (1, b""))
                self.assertIn(words, done.stderr.decode())

    def test_a_file_must_fit_the_markets_periods(self):
        self.assertIn(b"has 24 periods of 2030-07-02, but the market's day has 96",
                      read(sheet(), "--period-minutes", "15").stderr)
        quarters = (DATA / "forecast-forms" / "semicolons.csv").read_bytes()
        self.assertIn(b"does not fit the market's day of 24 periods",
                      read(quarters, "--period-minutes", "60").stderr)

    def test_random_savings_read_exactly(self):
        for seed in range(60):
            content, expected = random_saving(random.Random(seed))
            with self.subTest(seed=seed):
                self.assert_reads(content, *expected)
