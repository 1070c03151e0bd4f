"""Bids, contracts and readings as spreadsheets; downloads; and warnings on unlikely inputs."""
import csv
import io
import itertools
import json
import random
import subprocess
import unittest

import workbooks
from harness import DAY, PATIENCE_S, ROOT, TGCD, DaemonTest, quote, two_areas

NEXT_DAY = "2030-07-03"
AWKWARD_IDS = ["=1+1", "'=x", "001", "1-2", "华能（１）号", 'a,"b";@c', "unit", "TRUE", "合计"]
PERIODS = ",".join(f"{t + 1:02}:00" for t in range(24))


def run(*arguments, content):
    content = content.encode() if isinstance(content, str) else content
    return subprocess.run([TGCD, *arguments], input=content, capture_output=True,
                          timeout=PATIENCE_S)


def random_bid(rng):
    """Valid, with every field now and then, and numbers that need all their digits."""
    count = rng.choice([24, 48, 96])

    def some(**fields):
        return {name: value for name, value in fields.items() if rng.random() < 0.6}

    def series():
        return rng.choice([rng.uniform(0, 99), [rng.randrange(999) / 10 for _ in range(count)]])

    def unit(name):
        top = rng.uniform(100, 900)
        steps = [{"to_mw": top / 3, "price": 200.1}, {"to_mw": top, "price": rng.uniform(201, 400)}]
        return {"id": name, "max_mw": top, **rng.choice([{"price": 300}, {"steps": steps}]), **some(
            min_mw=10, no_load_cost=-5.5, start_cost=1000, start_mw=20, stop_mw=30,
            ramp_up_mw_per_hour=60, ramp_down_mw_per_hour=70, min_up_hours=2.5, min_down_hours=3,
            must_run=False, available_mw=series(),
            cold_starts=[{"after_hours": 8, "cost": 2e3}, {"after_hours": 24, "cost": 3e3}][
                :rng.randrange(3)],
            initial=rng.choice([{"on": False}, {"on": True, "mw": 50, "hours": 4}]))}

    def each(make):
        return [make(name) for name in rng.sample(AWKWARD_IDS, rng.randrange(5))]

    return some(
        units=each(unit), renewable_price=12, certificate_floor=30, certificate_max_mw=series(),
        certificate_min_mw=0,
        sell=each(lambda name: {"id": name, "mw": series(), "price": series(),
                                **some(green=True, max_mwh=500)}),
        buy=each(lambda name: {"id": name, "mw": series(), "price": series()}),
        storage=each(lambda name: {
            "id": name, "charge_mw": 50, "discharge_mw": 60, "energy_mwh": 200,
            **some(efficiency=0.75, initial_mwh=20, final_mwh=30, price=5)}))


class BidFiles(unittest.TestCase):
    def read(self, content):
        done = run("read-bid", "-", content=content)
        self.assertEqual(done.returncode, 0, done.stderr.decode())
        return json.loads(done.stdout)

    def test_a_template_comes_back_as_the_same_bid(self):
        forms = itertools.cycle(itertools.product(["xlsx", "csv"], ["en", "zh"]))
        for seed, (form, language) in zip(range(32), forms):
            with self.subTest(seed=seed):
                bid = random_bid(random.Random(seed))
                made = run("bid-template", "-", "--format", form, "--lang", language,
                           content=json.dumps(bid))
                self.assertEqual(made.returncode, 0, made.stderr.decode())
                self.assertEqual(self.read(made.stdout), bid)

    def test_the_examples_agree(self):
        self.assertEqual(self.read((ROOT / "examples/bid-A.csv").read_bytes()),
                         json.loads((ROOT / "examples/bid-A.json").read_text()))

    def test_sheets_of_a_traders_own_making(self):
        wanted = {"units": [{"id": "G1", "max_mw": 600, "must_run": True, "steps": [
            {"to_mw": 300, "price": 310.5}, {"to_mw": 600, "price": 350}]}]}
        for content in [
            "Our bid\nUnit;Max (MW);Must run;To;Price;Note\nG1;600;yes;300;310,5;x\n"
            "G1;600;;600;350\n",
            "机组名称,最大出力（万千瓦）,必开,分段终点(万千瓦),报价(元/千瓦时)\nG1,60,是\n,,,30,0.3105\n"
            ",,,60,0.35\n合计,60\n".encode("gbk"),
            "id,max_mw,must_run\nG1,600,1\n\nid,to_mw,price\nG1,300,310.5\nG1,600,350\n",
            workbooks.write({
                "报价段": [["编号", "分段终点", "报价"], ["G1", 300, 310.5], [None, 600, 350]],
                "机组": [["编号", "最大出力", "必开"], ["G1", workbooks.Formula(600), True]],
                "说明": [["请勿修改"]]}),
        ]:
            with self.subTest(content[:40]):
                self.assertEqual(self.read(content), wanted)

    def test_errors_name_the_row_and_the_id(self):
        head = "kind,id,min_mw,max_mw,to_mw,price,mw\nunit,G1,0,600,,300\n"
        by_period = f"kind,id,price,series,{PERIODS}\nsell,S,5,mw,"
        for content, words in [
            (head + "unit,G2,700,600,,300", 'row 3: "G2", column "min_mw": is 700, above max_mw'),
            (head + "unit,G2,0,6OO,,300", 'row 3: "G2", column "max_mw": "6OO" is not a number'),
            (head + "unit,G2,0,,,300", 'row 3: "G2", column "max_mw": is required'),
            (head + "unit,G1,0,600,,300", 'row 3: "G1", column "id": duplicate id'),
            (head + "unit,G2,0,9\nstep,G2,,,5,300\nstep,,,,9,200",
             'row 5: "G2", column "price": step prices must never fall'),
            (head + "step,G9,,,5,300", 'row 3: "G9": no row of the kind unit has this id'),
            (head + "sell,S,5,,,300,9",
             'row 3: "S", column "min_mw": a row of the kind sell has no'),
            (head + "sel,S,,,,300,9", '"sel" is not unit, step'),
            (head + "unit,G2,0,1,200,,300,,5", 'row 3: "5" stands under no heading'),
            (head.replace("min_mw", "min_wm"), '"min_wm" is not known; did you mean min_mw?'),
            (head.replace("price", "price (cents)"), 'the unit in "price (cents)" is not known'),
            ("单位：万千瓦\n" + head, "row 1: \"单位:万千瓦\" speaks of a unit"),
            (by_period + "1," * 23 + "-1", 'row 2: "S", column "24:00": is -1'),
            (by_period + "1," * 23, 'row 2: "S", column "24:00": is empty'),
            (by_period.replace("03:00,04:00", "03:00,03:00") + "1," * 24, "each once"),
            ("id,max_mw,price\n", "no rows under the headings"),
            (workbooks.write({"a": [], "机组": [["编号", "最大出力(MW)", "报价"], ["甲", -5, 1]]}),
             'sheet "机组": row 2: "甲", column "最大出力(MW)": is -5'),
        ]:
            with self.subTest(words):
                done = run("read-bid", "-", content=content)
                self.assertEqual((done.returncode, done.stdout), (1, b""))
                self.assertIn(words, done.stderr.decode())


def rows_of(reply):
    return list(csv.reader(io.StringIO(reply.body.decode("utf-8-sig"))))


def codes(reply):
    return [warning["code"] for warning in reply.get("warnings", [])]


class PublishedDay(DaemonTest):
    SELLER = "=省 1"

    def setUp(self):
        self.daemon = self.start()
        self.case = case = two_areas()
        case["areas"][0]["id"] = case["lines"][0]["from"] = self.SELLER
        case["areas"][0]["bid"]["units"][0].update(id="@001", initial={"on": True, "mw": 500})
        case["areas"][1]["bid"]["units"][0].update(min_mw=50, no_load_cost=1000)
        case["contracts"] = [{"id": "K", "line": "S-B", "month": DAY[:7], "energy_mwh": 9000,
                              "price": 310.01}]
        self.daemon.put_standing(case)
        self.daemon.put_inputs(case, DAY)
        self.daemon.clear(DAY)
        self.area = quote(self.SELLER)

    def download(self, path):
        reply = self.daemon.operator("GET", path)
        self.assertEqual(reply.status, 200, reply.text)
        return reply

    def test_the_template_holds_the_last_bid(self):
        bid, route = self.case["areas"][0]["bid"], f"/v1/days/{NEXT_DAY}/bids/{self.area}"
        self.daemon.put(route, self.download(f"/v1/days/{DAY}/bids/{self.area}/template").body)
        self.assertEqual(self.daemon.get(route), bid)
        self.daemon.ok("DELETE", route)
        template = self.download(f"{route}/template?lang=zh&format=csv")
        self.assertIn("filename*=UTF-8''bid-%3D%E7%9C%81%201-2030-07-03.csv",
                      template.headers["Content-Disposition"])
        self.daemon.put(route, template.body)
        del bid["units"][0]["initial"]
        self.assertEqual(self.daemon.get(route), bid)
        dear = self.daemon.operator("PUT", route, template.body.replace(b",300,", b",9000,"))
        problem = self.assert_refused(dear, 422, "invalid_input", ["/units/0/price"])
        self.assertIn('row 2: "@001", column "报价(元/MWh)": ', problem["detail"])
        self.assert_refused(self.daemon.operator("GET", f"{route}/template?format=ods"), 400,
                            "bad_request")

    def test_downloads_hold_what_was_published(self):
        mine = self.daemon.get(f"/v1/days/{DAY}/areas/{self.area}")
        for path in f"/v1/days/{DAY}/areas/{self.area}/dispatch", f"/v1/days/{DAY}/dispatch":
            rows = workbooks.read(self.download(path).body)["dispatch"]
            self.assertIn([DAY, self.SELLER, "unit_mw", "@001", *mine["units"]["@001"]["mw"]], rows)
            self.assertEqual(any("dear" in row for row in rows), "areas" not in path)
            self.assertIn([DAY, f"'{self.SELLER}", "unit_mw", "'@001"],
                          [row[:4] for row in rows_of(self.download(f"{path}?format=csv"))])
        net = mine["settlement"]["net_fen"] / 100
        for span, when in ("days", DAY), ("months", DAY[:7]):
            for tail in f"areas/{self.area}/statement", "statements":
                rows = workbooks.read(self.download(f"/v1/{span}/{when}/{tail}").body)["statement"]
                self.assertIn([when, self.SELLER, None, None, "net", net, None, None], rows)
                self.assertIn([when, self.SELLER, "sales / contracts", "K", "amount"],
                              [row[:5] for row in rows])
                rows = rows_of(self.download(f"/v1/{span}/{when}/{tail}?format=csv&lang=zh"))
                self.assertEqual([row for row in rows if row[4].isascii()
                                  or any(letter.islower() for letter in row[2])], [])

    def test_contracts_and_readings_go_in_all_or_none(self):
        daemon, month = self.daemon, f"/v1/months/{DAY[:7]}"
        listed = self.download(f"{month}/templates/contracts?format=csv&lang=zh").body
        good = listed + b"K2,S-B,2030/7/1,100\r\n"
        refused = daemon.operator("POST", "/v1/contracts",
                                  good + b"K3,nowhere,Jul-30,1\r\nK4,S-B,Jul-30,-1")
        errors = self.assert_refused(refused, 422, "invalid_input", ["/2/line", "/3/energy_mwh"])
        self.assertIn('row 4: "K3", column "通道": ', errors["detail"])
        twice = daemon.operator("POST", "/v1/contracts", good + b"K2,S-B,2030-07,1")
        self.assert_refused(twice, 422, "invalid_input", ["/2/id"])
        self.assertEqual(daemon.ok("POST", "/v1/contracts?dry_run=true", good)["count"], 2)
        self.assertEqual(daemon.get("/v1/contracts")["contracts"], self.case["contracts"])
        receipts = daemon.ok("POST", "/v1/contracts", good)["receipts"]
        self.assertEqual([(each["id"], each["version"]) for each in receipts],
                         [("K", 2), ("K2", 1)])
        self.assertEqual(daemon.get("/v1/contracts/K"), self.case["contracts"][0])

        rows = workbooks.read(self.download(f"{month}/templates/deliveries").body)["deliveries"]
        self.assertEqual([row[:2] + row[3:] for row in rows[1:]], [["K", DAY, None]])
        rows[1][3] = 123.5
        unpublished = workbooks.write({"1": rows + [["K", NEXT_DAY, None, 5]]})
        problem = self.assert_refused(daemon.operator("POST", "/v1/deliveries", unpublished), 409,
                                      "conflict", ["/1"])
        self.assertIn('row 3: "K": no schedule', problem["detail"])
        self.assertEqual(daemon.operator("GET", f"/v1/contracts/K/deliveries/{DAY}").status, 404)
        daemon.ok("POST", "/v1/deliveries", workbooks.write({"1": rows + [["K", NEXT_DAY]]}))
        self.assertEqual(daemon.get("/v1/contracts/K/progress")["delivered_mwh"], 123.5)

    def test_unlikely_inputs_are_taken_with_a_warning(self):
        def bid(**changes):
            return {"units": [{"id": "dear", "max_mw": 1000, "price": 500, **changes}]}

        day = f"/v1/days/{NEXT_DAY}"
        for kind, body, wanted in [
            ("forecast", {"load_mw": 520}, []),
            ("forecast", {"load_mw": 400e3}, ["load_unlike_earlier_days", "load_unlike_capacity"]),
            ("forecast", {"load_mw": 0.4}, ["load_unlike_earlier_days", "load_unlike_capacity"]),
            ("forecast", {"load_mw": 400, "renewables_mw": {"w": 9e4}}, ["renewables_unlike_load"]),
            ("bid", bid(price=700, initial={"on": False}), []),
            ("bid", bid(price=0.5), ["prices_per_kwh"]),
            ("bid", bid(price=50), ["prices_unlike_earlier_days"]),
            ("bid", bid(max_mw=100), ["capacity_unlike_earlier_days"]),
            ("bid", bid(initial={"on": True, "mw": 90}), ["initial_contradicts_yesterday"]),
        ]:
            with self.subTest(body):
                route = f"{day}/{kind}s/B"
                tried = self.daemon.ok("POST", f"{route}?dry_run=true", body)
                self.assertEqual(codes(tried), wanted)
                self.assertEqual(codes(self.daemon.put(route, body)), wanted)
                listed = {area["id"]: codes(area)
                          for area in self.daemon.get(f"{day}/inputs")["areas"]}
                self.assertEqual(listed, {self.SELLER: [], "B": wanted})
                self.daemon.ok("DELETE", route)
        for initial, count in ({"on": False}, 1), ({"on": True, "mw": 10}, 1), ({"on": True}, 0):
            reply = self.daemon.put(f"{day}/bids/{self.area}", bid(id="@001", initial=initial))
            self.assertEqual(codes(reply), ["initial_contradicts_yesterday"] * count)
