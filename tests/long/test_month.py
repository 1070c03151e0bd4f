"""A month on a fake clock. Nobody closes a gate, and the test keeps its own books."""
import collections
import random
import unittest
from datetime import date, timedelta

from example import NO_RATE_LIMIT, SEED, example_case
from harness import DaemonTest, tgcd

JULY = [date(2030, 7, day) for day in range(1, 32)]
AUGUST_FIRST = date(2030, 8, 1)
# At most 31 x 500 MWh of it can be delivered.
INFEASIBLE = {"id": "too-big", "line": "B-D", "month": "2030-07", "energy_mwh": 20000,
              "daily_max_mwh": 500}
AUGUST_CONTRACT = {"id": "august", "line": "A-C", "month": "2030-08", "energy_mwh": 31000}
# What happens on which day of July.
STOPPED, KILLED, DOWN_AT_GATE = {3, 10, 24}, {6, 13, 20, 27}, {8, 17, 31}
NO_BID, LATE_FORECAST, LINE_OUT = {4, 5, 19}, {11, 25}, {9, 22}
CORRECTED, RESTATED = 12, 15


def rolling_case():
    """The example without initial states, so that each day starts where the last one ended."""
    case = example_case()
    for area in case["areas"]:
        for unit in area["bid"]["units"]:
            unit.pop("initial", None)
    return case


def demand_factor(day):
    return (0.88 if day.weekday() >= 5 else 1) * (0.95 + day.day / 400)


class MonthTest(DaemonTest):
    def setUp(self):
        self.rng = random.Random(SEED)
        self.case = rolling_case()
        self.feasible = self.case["contracts"]
        for contract in self.feasible:
            contract["month"] = "2030-07"
            contract["energy_mwh"] -= contract.pop("delivered_mwh")
        self.case["contracts"] = [*self.feasible, INFEASIBLE, AUGUST_CONTRACT]
        self.daemon = self.start(NO_RATE_LIMIT, now="2030-06-30 09:00")
        self.daemon.put_standing(self.case)
        self.delivered_mwh = collections.Counter()
        self.net_fen = collections.Counter()
        self.results = {}

    def forecast(self, area, day):
        load = area["forecast"]["load_mw"]
        weather = self.rng.uniform(0.5, 1.5)
        forecast = {
            "load_mw": [round(mw * demand_factor(day)) for mw in load],
            "renewables_mw": {kind: [round(mw * weather) for mw in series]
                              for kind, series in area["forecast"]["renewables_mw"].items()}}
        if day in JULY:
            forecast["daily_mwh"] = [round(sum(load) * demand_factor(later))
                                     for later in JULY[day.day - 1:]]
        return forecast

    def submit(self, day):
        """Returns the forecasts that were held back."""
        late = {}
        for area in self.case["areas"]:
            path = f"/v1/days/{day}/forecasts/{area['id']}"
            if area["id"] == "D" and day.day in LATE_FORECAST:
                late[path] = self.forecast(area, day)
            else:
                self.daemon.put(path, self.forecast(area, day))
            if not (area["id"] == "B" and day.day in NO_BID):
                self.daemon.put(f"/v1/days/{day}/bids/{area['id']}", area["bid"])
        if day.day in LINE_OUT:
            self.daemon.put(f"/v1/days/{day}/lines/A-C", {"max_mw": 100})
        return late

    def pass_the_gate(self, day):
        if day.day in STOPPED | DOWN_AT_GATE:
            self.daemon.stop()
        elif day.day in KILLED:
            self.daemon.kill()
        if day.day in STOPPED | KILLED:
            self.daemon.start()
        self.daemon.set_time(f"{day - timedelta(days=1)} 11:31")
        if day.day in DOWN_AT_GATE:
            self.daemon.start()

    def publish(self, day):
        self.daemon.set_time(f"{day - timedelta(days=1)} 09:00")
        late = self.submit(day)
        self.pass_the_gate(day)
        for path, forecast in late.items():
            self.assertIn("D", self.daemon.wait_for_status(day, "blocked")["reason"])
            self.daemon.put(path, forecast)
        publication = self.daemon.wait_for_status(day, "published")["publication"]
        self.assertEqual(list(publication["carried_bids"]), ["B"] if day.day in NO_BID else [])
        if day.day == CORRECTED:
            correction = {"reason": "B-C was out", "lines": {"B-C": {"max_mw": 100}}}
            status = self.daemon.ok("POST", f"/v1/days/{day}/revisions?wait=120", correction)
            self.assertEqual(status["revision"], 2)
        self.results[day] = self.daemon.get(f"/v1/days/{day}/result")

    def check_the_start(self, day):
        """The frozen case continues from the test's own books and from yesterday's last period."""
        case = self.daemon.get(f"/v1/days/{day}/case")
        for contract in case["contracts"]:
            self.assertAlmostEqual(contract.get("delivered_mwh", 0),
                                   self.delivered_mwh[contract["id"]], delta=0.1, msg=day)
        if yesterday := self.results.get(day - timedelta(days=1)):
            for line in case["lines"]:
                self.assertEqual(line["initial_mw"], yesterday["lines"][line["id"]]["flow_mw"][-1])
            for area in case["areas"]:
                for unit in area["bid"]["units"]:
                    ended = yesterday["areas"][area["id"]]["units"][unit["id"]]
                    self.assertEqual((unit["initial"]["on"], unit["initial"].get("mw", 0)),
                                     (ended["on"][-1], ended["mw"][-1]))

    def book(self, day):
        for key, scheduled in self.results[day]["contracts"].items():
            energy_mwh = sum(scheduled["mw"])
            if self.rng.random() < 0.25:
                energy_mwh = round(energy_mwh * self.rng.uniform(0.92, 1.03), 3)
                self.daemon.put(f"/v1/contracts/{key}/deliveries/{day}", {"energy_mwh": energy_mwh})
            self.delivered_mwh[key] += energy_mwh
        if day.day == RESTATED:
            contract = self.feasible[0]
            self.delivered_mwh[contract["id"]] -= 300
            self.daemon.put(f"/v1/contracts/{contract['id']}",
                            {**contract, "delivered_mwh": self.delivered_mwh[contract["id"]]})
        for key, area in self.daemon.get(f"/v1/days/{day}/settlement")["areas"].items():
            self.net_fen[key] += area["net_fen"]

    def check_the_settlement(self):
        month = self.daemon.get("/v1/months/2030-07/settlement")
        self.assertEqual(month["days"], [str(day) for day in JULY])
        self.assertEqual({key: area["net_fen"] for key, area in month["areas"].items()},
                         self.net_fen)
        self.assertEqual(month["totals"]["payments_fen"], month["totals"]["receipts_fen"])

    def test_every_feasible_contract_ends_within_two_percent(self):
        for day in JULY:
            self.publish(day)
            self.check_the_start(day)
            self.book(day)
        self.publish(AUGUST_FIRST)
        self.check_the_start(AUGUST_FIRST)

        errors = {contract["id"]: self.delivered_mwh[contract["id"]] / contract["energy_mwh"] - 1
                  for contract in self.feasible}
        worst = max(map(abs, errors.values()))
        self.assertLess(worst, 0.02, errors)
        self.assertAlmostEqual(self.delivered_mwh["too-big"], 31 * 500, delta=0.1 * 31 * 500)
        self.assertTrue(any(contract["cut_mwh"] > 0
                            for contract in self.results[JULY[8]]["contracts"].values()))
        self.assertEqual({key: round(contract["energy_mwh"]) for key, contract
                          in self.results[AUGUST_FIRST]["contracts"].items()}, {"august": 1000})
        self.check_the_settlement()
        audit = tgcd("audit", "--db", self.daemon.db)
        self.assertEqual(audit.returncode, 0, audit.stdout + audit.stderr)
        methods = collections.Counter(result["method"] for result in self.results.values())
        print(f"\nseed {SEED}: the worst of {len(errors)} contracts ended {worst:.2%} from its "
              f"energy; days by method: {dict(methods)}")


if __name__ == "__main__":
    unittest.main()
