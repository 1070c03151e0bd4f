"""Writes tgcd.db and replies.json with release 1.0.0, which $TGCD must name.

    TGCD=/path/to/release-1/tgcd PYTHONPATH=tests/e2e python3 tests/data/release-1/record.py
"""
import json
import pathlib

from harness import DAY, Daemon, tgcd, two_areas

FOLDER = pathlib.Path(__file__).parent
CORRECTED, OPEN, BLOCKED = "2030-07-03", "2030-07-04", "2030-07-06"


def market():
    case = two_areas()
    seller, buyer = case["areas"]
    seller["name"] = "蒙东"
    seller["forecast"]["renewables_mw"] = {"wind": 150}
    seller["bid"]["units"][0].update(min_mw=50, start_cost=900, no_load_cost=100)
    buyer["quota"] = {"share": 0.5, "penalty": 200}
    case["contracts"] = [
        {"id": "K", "line": "S-B", "month": "2030-07", "energy_mwh": 6000, "price": 310}]
    return case


def live_some_days(daemon):
    case = market()
    daemon.put_standing(case)
    daemon.put_inputs(case, DAY)
    daemon.clear(DAY)
    daemon.put(f"/v1/contracts/K/deliveries/{DAY}", {"energy_mwh": 180})
    daemon.put_inputs(case, CORRECTED, ["forecast"])
    daemon.clear(CORRECTED)
    daemon.ok("POST", f"/v1/days/{CORRECTED}/revisions?wait=100",
              {"reason": "the line was derated", "lines": {"S-B": {"max_mw": 250}}})
    daemon.put_inputs(case, OPEN)
    daemon.put(f"/v1/days/{OPEN}/lines/S-B", {"max_mw": 300})
    daemon.put(f"/v1/days/{OPEN}/bids/B", {})
    daemon.ok("DELETE", f"/v1/days/{OPEN}/bids/B")
    daemon.put(f"/v1/days/{BLOCKED}/forecasts/S", {"load_mw": 1})
    daemon.ok("POST", f"/v1/days/{BLOCKED}/clear")


def paths():
    yield from (f"/v1/{rest}" for rest in (
        "rules", "areas", "areas/S", "lines", "lines/S-B", "contracts", "contracts/K",
        "contracts/K/progress", f"contracts/K/deliveries/{DAY}", "days", "audit?cursor=25",
        "months/2030-07/settlement", "months/2030-07/areas/B"))
    for day in DAY, CORRECTED, OPEN, BLOCKED:
        yield from (f"/v1/days/{day}{rest}" for rest in (
            "", "/case", "/inputs", "/revisions", "/bids/B/versions", "/forecasts/S"))
    for day, revision in (DAY, 1), (CORRECTED, 1), (CORRECTED, 2):
        yield from (f"/v1/days/{day}/{rest}revision={revision}" for rest in (
            "result?", "settlement?", "prices?", "schedules?", "prices?format=csv&", "areas/B?",
            "areas/B/check?"))


def main():
    assert "1.0.0" in tgcd("--version").stdout
    with Daemon() as daemon:
        tokens = {"operator": daemon.token(), "S": daemon.token("S"), "revoked": daemon.token("B")}
        tgcd("token", "revoke", "--db", daemon.db, tokens["revoked"], env=daemon.env, check=True)
        live_some_days(daemon)
        replies = {path: daemon.operator("GET", path) for path in paths()}
        assert all(reply.status == 200 for reply in replies.values())
        head = daemon.get("/v1/audit?limit=1")["entries"][0]["hash"]
        daemon.stop()
        (FOLDER / "tgcd.db").write_bytes(daemon.db.read_bytes())
    record = {"tokens": tokens, "head": head,
              "replies": {path: reply.text for path, reply in replies.items()}}
    (FOLDER / "replies.json").write_text(json.dumps(record, indent=1, ensure_ascii=False) + "\n",
                                         encoding="utf-8")


if __name__ == "__main__":
    main()
