"""`make run`: starts a daemon, clears the example day through its API, and serves until Ctrl-C.

Usage: run.py PROGRAM FOLDER PORT
"""
import http.client
import json
import os
import re
import shlex
import signal
import subprocess
import sys
import tempfile
import time
import urllib.parse
from datetime import date, timedelta
from pathlib import Path
from typing import Any, Optional

EXAMPLES = Path(__file__).parent
CASE = EXAMPLES / "four-provinces.json"
START_TIMEOUT_S = 60
CLEARING_TIMEOUT_S = 600


class Market:
    """A daemon on a new database of its own, so that no run disturbs another."""

    def __init__(self, program: str, parent: Path) -> None:
        parent.mkdir(parents=True, exist_ok=True)
        folder = Path(tempfile.mkdtemp(prefix=time.strftime("%Y%m%d-%H%M%S-"), dir=parent))
        self.program = program
        self.database = os.path.relpath(folder / "tgcd.db")
        self.log = folder / "tgcd.log"
        self.operator = self.add_token("--role", "operator")
        self.process: Optional[subprocess.Popen[bytes]] = None
        self.url = ""

    def add_token(self, *options: str) -> str:
        command = [self.program, "token", "add", "--db", self.database, *options]
        return subprocess.check_output(command, text=True).strip()

    def start(self, port: int) -> bool:
        """False if the daemon ended without listening."""
        command = [self.program, "serve", "--db", self.database, "--listen", f"127.0.0.1:{port}"]
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(command, stdout=log, stderr=log)
        deadline = time.monotonic() + START_TIMEOUT_S
        while self.process.poll() is None and time.monotonic() < deadline:
            if listening := re.search(r"listening on (http://[\d.:]+)\D", self.log.read_text()):
                self.url = listening[1]
                return True
            time.sleep(0.02)
        self.stop()
        return False

    def stop(self) -> None:
        if self.process is not None:
            self.process.terminate()
            self.process.wait()

    def call(self, method: str, path: str, body: Any = None) -> Any:
        address = urllib.parse.urlsplit(self.url).netloc
        connection = http.client.HTTPConnection(address, timeout=CLEARING_TIMEOUT_S + 10)
        connection.request(method, path, None if body is None else json.dumps(body),
                           {"Authorization": f"Bearer {self.operator}"})
        reply = connection.getresponse()
        document = json.load(reply)
        connection.close()
        if reply.status >= 400:
            sys.exit(f"{method} {path} was refused: {document['detail']}")
        return document


def register(market: Market, case: Any) -> None:
    """Enters the case's standing data, so that bids for later days can be tried too."""
    rules = {**case.get("rules", {}), "period_minutes": case.get("period_minutes", 60)}
    market.call("PUT", "/v1/rules", rules)
    for area in case["areas"]:
        standing = {key: value for key, value in area.items() if key not in ("forecast", "bid")}
        market.call("PUT", f"/v1/areas/{area['id']}", standing)
    for line in case["lines"]:
        market.call("PUT", f"/v1/lines/{line['id']}", line)


def clear(market: Market, case: Any) -> Any:
    day = f"/v1/days/{case['date']}"
    market.call("PUT", f"{day}/case", case)
    status = market.call("POST", f"{day}/clear?wait={CLEARING_TIMEOUT_S}")
    if status["status"] != "published":
        sys.exit(f"The example day is {status['status']}: {status['reason']}")
    return status["publication"]


def print_table(groups: dict[str, dict[str, list[float]]], period_minutes: int) -> None:
    """A row for each period, under headings that each span their group's columns."""
    width = 7
    print("Period" + "".join(f" |{title:^{width * len(columns)}}"
                             for title, columns in groups.items()).rstrip())
    print("ending" + "".join(" |" + "".join(f"{name:>{width}}" for name in columns)
                             for columns in groups.values()))
    for period in range(24 * 60 // period_minutes):
        hour, minute = divmod((period + 1) * period_minutes, 60)
        print(f" {hour:02}:{minute:02}" + "".join(
            " |" + "".join(f"{series[period]:{width}.0f}" for series in columns.values())
            for columns in groups.values()))


def print_day(market: Market, day: str, publication: Any) -> None:
    areas = market.call("GET", f"/v1/days/{day}/prices")["areas"]
    lines = market.call("GET", f"/v1/days/{day}/schedules")["lines"]
    pricing = market.call("GET", "/v1/rules")["pricing"]
    print(f"\n{day} is published: cleared by the {publication['method']} method, verified, and "
          f"proven\nwithin {publication['gap']:.3%} of the least cost. Pricing is {pricing}.\n")
    print_table({
        "Energy, yuan/MWh": {key: area["energy_price"] for key, area in areas.items()},
        "Certificates": {key: area["certificate_price"] for key, area in areas.items()
                         if area["sells_certificates"]},
        "Tie-line flow, MW": {key: line["flow_mw"] for key, line in lines.items()},
    }, publication["period_minutes"])
    for warning in publication["warnings"]:
        print(f"Warning: {warning}")


def print_next_steps(market: Market, case: Any) -> None:
    area = "A"
    day = f"{market.url}/v1/days/{case['date']}"
    later = date.fromisoformat(market.call("GET", "/v1/days")["next_open"]) + timedelta(days=1)
    forecast = shlex.quote(os.path.relpath(EXAMPLES / f"forecast-{area}.csv"))
    print(f"""
Open {market.url}/ in a browser, or try in another terminal:

    curl {day}
    curl '{day}/prices?format=csv'
    curl '{day}/schedules?format=csv'

As province {area}: its own dispatch and settlement, what set its prices, and a later forecast.

    TRADER={market.add_token("--role", "participant", "--area", area)}
    curl -H "Authorization: Bearer $TRADER" {day}/areas/{area}
    curl -H "Authorization: Bearer $TRADER" {day}/areas/{area}/why/prices
    curl -H "Authorization: Bearer $TRADER" -T {forecast} \\
        {market.url}/v1/days/{later}/forecasts/{area}

As the operator: the whole market's settlement.

    OPERATOR={market.operator}
    curl -H "Authorization: Bearer $OPERATOR" {day}/settlement

The database is {market.database}, with the log beside it.
Serving until Ctrl-C.""", flush=True)


def serve(market: Market, port: int) -> None:
    if not market.start(port):
        if not market.start(0):
            sys.exit(f"The daemon did not start:\n{market.log.read_text()}")
        print(f"Port {port} is not free, so this market is at {market.url}.")
    case = json.loads(CASE.read_text(encoding="utf-8"))
    register(market, case)
    print_day(market, case["date"], clear(market, case))
    print_next_steps(market, case)
    if market.process is not None and market.process.wait() != 0:
        sys.exit(f"The daemon failed:\n{market.log.read_text()}")


def main() -> None:
    if len(sys.argv) != 4 or not sys.argv[3].isdecimal() or int(sys.argv[3]) > 65535:
        sys.exit("Usage: run.py PROGRAM FOLDER PORT, where PORT is from 0 to 65535")
    for stop_signal in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop_signal, signal.default_int_handler)
    market = Market(os.path.abspath(sys.argv[1]), Path(sys.argv[2]))
    try:
        serve(market, int(sys.argv[3]))
    except KeyboardInterrupt:
        print("\nStopping.")
    finally:
        market.stop()


if __name__ == "__main__":
    main()
