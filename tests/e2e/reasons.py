"""Recomputes prices from their explanations, using only the asking area's data and public data."""
import json
import subprocess

PRICES = ("energy_price", "certificate_price", "reserve_price", "quota_price")
RULES = {"lost_load_price": 10000, "spill_price": 1000, "violation_price": 20000,
         "reserve_shortfall_price": 2000, "energy_price_limits": [0, 3000],
         "certificate_price_limits": [0, 3000]}
TOLERANCE = 0.025


def at(series, period):
    return series[period - 1] if isinstance(series, list) else series


def by_id(items):
    return {item["id"]: item for item in items}


def steps_of(unit):
    return unit.get("steps") or [{"to_mw": unit["max_mw"], "price": unit["price"]}]


def plan_cost(unit, plan, hours):
    initial = unit.get("initial", {"on": plan["on"][0]})
    was_on, hours_off, cost = initial["on"], initial.get("hours", 1e9), 0
    for on, mw in zip(plan["on"], plan["mw"]):
        if on and not was_on:
            cost += max([unit.get("start_cost", 0)] + [
                cold["cost"] for cold in unit.get("cold_starts", [])
                if hours_off >= cold["after_hours"]])
        cost += on * unit.get("no_load_cost", 0) * hours
        edge = 0
        for step in steps_of(unit):
            cost += step["price"] * max(min(mw, step["to_mw"]) - edge, 0) * hours
            edge = step["to_mw"]
        hours_off = 0 if on else (0 if was_on else hours_off) + hours
        was_on = on
    return cost


class Trader:
    """What one area knows of a cleared day."""

    def __init__(self, case, result, area_id):
        hull = result.get("pricing") == "convex_hull"
        prefix = "hull_" if hull else "shadow_"
        self.id = area_id
        self.hours = case.get("period_minutes", 60) / 60
        self.rules = {**RULES, **case.get("rules", {})}
        self.area = by_id(case["areas"])[area_id]
        self.bid = self.area["bid"]
        self.lines = {line["id"]: line for line in case.get("lines", [])
                      if area_id in (line["from"], line["to"])}
        self.flows = {key: result["lines"][key]["flow_mw"] for key in self.lines}
        self.cleared = result["areas"][area_id]
        self.multipliers = self.cleared["hull_multipliers" if hull else "multipliers"]
        self.prices = {(name, key): area[prefix + name] for key, area in result["areas"].items()
                       for name in PRICES[:2]}
        self.corridors = {key: corridor[prefix + "price"]
                          for key, corridor in result.get("corridors", {}).items()}

    def known_values(self, term, period):
        """The values that this area can find for a term, which fails for another area's."""
        code, key = term["code"], term.get("id")
        if code in PRICES[:2]:
            return [at(self.prices[code, term["area"]], term["period"])]
        assert term.get("area", self.id) == self.id, "tells of another area"
        if code in self.rules:
            return [self.rules[code]]
        if code in ("reserve_price", "quota_price", "delivered_certificate_price"):
            return [at(self.multipliers[code], term["period"])]
        if code == "security_price":
            return [at(self.multipliers[code][key], term["period"])]
        if code == "corridor_price":
            return [at(self.corridors[key], term["period"])]
        if code == "tariff":
            return [self.lines[key].get("tariff", 0)]
        if code == "quota_penalty":
            return [self.area["quota"]["penalty"]]
        return self.bid_values(code, key, period)

    def bid_values(self, code, key, period):
        if code in ("renewable_price", "certificate_floor"):
            return [self.bid.get(code, 0)]
        if code == "discharge_price":
            return [by_id(self.bid["storage"])[key].get("price", 0)]
        if code == "bid":
            return [at(by_id(self.bid["buy"])[key]["price"], period)]
        unit = by_id(self.bid.get("units", [])).get(key)
        if unit is None:
            price = by_id(self.bid["sell"])[key]["price"]
            return price if isinstance(price, list) else [price]
        return {"offer": [step["price"] for step in steps_of(unit)],
                "no_load_cost": [unit.get("no_load_cost", 0)],
                "start_cost": [unit.get("start_cost", 0)]
                + [cold["cost"] for cold in unit.get("cold_starts", [])]}[code]

    def amount(self, term, reason):
        if term["code"] == "buyer_certificate_value":
            assert term["area"] == self.lines[reason["id"]]["to"] and "value" not in term
            return term["amount"]
        if term["code"] == "loss":
            line = self.lines[term["id"]]
            kept = 1 - line.get("loss", 0)
            abroad = sum(other["factor"] * other["value"] for other in reason["terms"]
                         if other["code"] in PRICES and other["area"] != self.id
                         and "linked" not in other)
            return abroad * ((kept if line["from"] == self.id else 1 / kept) - 1)
        value = min(self.known_values(term, reason["period"]), key=lambda v: abs(v - term["value"]))
        assert abs(value - term["value"]) < 1e-4, f"{term} is not {value}"
        return term["factor"] * value

    def recompute(self, name, reason):
        amounts = [self.amount(term, reason) for term in reason["terms"]]
        for term, amount in zip(reason["terms"], amounts):
            assert abs(term["amount"] - amount) < 2e-3, f"{term} does not come to {amount}"
        low, high = self.rules.get(f"{name}_limits", (-1e99, 1e99))
        assert ("price_limit" not in reason) or not low < sum(amounts) < high
        return min(max(sum(amounts), low), high)

    def check_energy_factors(self, reason):
        """The factors are those of a real change of plan, so they conserve energy."""
        def total(*codes, own=True):
            return sum(term["factor"] for term in reason["terms"]
                       if term["code"] in codes and (term.get("area", self.id) == self.id) == own)
        cause, more_mwh = reason["cause"], 1 - total("energy_price")
        if cause == "unit_commitment":
            self.check_plans(reason)
        elif reason["least_of_range"]:
            return
        elif cause in ("import", "export", "line_ramp_or_hold"):
            assert abs(total("energy_price", own=False) - more_mwh) < 1e-4
        elif cause in ("unit_offer", "unit_ramp", "sell_step", "reservoir") and total("offer"):
            assert abs(total("offer") - more_mwh) < 1e-4

    def check_plans(self, reason):
        unit, (one, other) = by_id(self.bid["units"])[reason["id"]], reason["plans"]
        assert one["on"] != other["on"]
        more_mwh = [(a - b) * self.hours for a, b in zip(one["mw"], other["mw"])]
        prices = self.prices["energy_price", self.id]
        period = reason["period"] - 1
        elsewhere = sum(mwh * prices[t] for t, mwh in enumerate(more_mwh) if t != period)
        needed = plan_cost(unit, one, self.hours) - plan_cost(unit, other, self.hours) - elsewhere
        limits = sum(term["amount"] for term in reason["terms"]
                     if term["code"] in ("reserve_price", "security_price"))
        rounding = 0.001 * self.hours * sum(map(abs, prices))
        assert (abs(needed + (limits - prices[period]) * more_mwh[period])
                <= TOLERANCE * abs(more_mwh[period]) + rounding), "the plans do not earn the same"

    def check_limit(self, limit, period):
        if limit["code"] == "corridor_full":
            assert at(self.corridors[limit["id"]], period) > 0
        elif limit["code"] == "line_full":
            most = at(self.lines[limit["id"]]["max_mw"], period)
            assert at(self.flows[limit["id"]], period) > most - 0.02

    def check(self, name, reason):
        period = reason["period"]
        assert reason["cause"] != "unexplained"
        published = at((self.multipliers if name == "quota_price" else self.cleared)[name], period)
        assert abs(reason["price"] - published) < 1e-4
        assert abs(self.recompute(name, reason) - published) <= TOLERANCE, "does not add up"
        if name == "energy_price":
            self.check_energy_factors(reason)
        for limit in reason["limits"]:
            self.check_limit(limit, period)


def check_not_circular(answers, matched_by_period):
    """No price's explanation follows from the others', so together they fix the prices."""
    pivots = []
    for area, answer in answers.items():
        for name in PRICES:
            by_day = name == "quota_price" and area not in matched_by_period
            for reason in answer[name][:1] if by_day else answer[name]:
                if "one_of_range" in reason:
                    continue
                row = {(name, area, reason["period"], None): 1.0}
                losses = sum(term["factor"] for term in reason["terms"] if term["code"] == "loss")
                for term in reason["terms"]:
                    if "period" in term:
                        key = term["code"], term.get("area"), term["period"], term.get("id")
                        crosses = term.get("area", area) != area and "linked" not in term
                        row[key] = row.get(key, 0) - term["factor"] * (1 + losses * crosses)
                for pivot, earlier in pivots:
                    if times := row.get(pivot):
                        for key, factor in earlier.items():
                            row[key] = row.get(key, 0) - times * factor
                pivot = max(row, key=lambda key, row=row: abs(row[key]))
                assert abs(row[pivot]) > 1e-7, f"{area}'s {name} is circular: {reason}"
                pivots.append((pivot, {key: factor / row[pivot] for key, factor in row.items()
                                       if abs(factor) > 1e-12}))


def check_day(program, case, folder, method="game"):
    """Clears a case and checks every price's explanation. Returns each area's answer."""
    case_file, result_file = folder / "case.json", folder / "result.json"
    case_file.write_text(json.dumps(case))
    result_file.write_bytes(subprocess.run([program, "clear", case_file, "--method", method],
                                           capture_output=True, check=True).stdout)
    result = json.loads(result_file.read_text())
    answers = {}
    for area in result["areas"]:
        answer = answers[area] = json.loads(subprocess.check_output(
            [program, "explain", case_file, result_file, "--area", area]))
        trader = Trader(case, result, area)
        sells = any(line["from"] == area for line in trader.lines.values())
        periods = len(trader.cleared["energy_price"])
        assert len(answer["energy_price"]) == periods
        assert len(answer["certificate_price"]) == periods * sells
        for name in PRICES:
            for reason in answer[name]:
                try:
                    trader.check(name, reason)
                except (AssertionError, KeyError) as fault:
                    raise AssertionError(f"{area}'s {name}: {fault!r}: {reason}") from fault
    check_not_circular(answers, [area["id"] for area in case["areas"]
                                 if area.get("quota", {}).get("matching") == "period"])
    return answers
