"""Clears the example day and saves a picture of the web page: screenshot.py FILE."""
import json
import sys

from browser import Browser
from harness import ROOT, Daemon

case = json.loads((ROOT / "examples/four-provinces.json").read_text())
with Daemon(now="2026-07-01 11:30") as daemon, Browser() as page:
    daemon.put(f"/v1/days/{case['date']}/case", case)
    daemon.clear(case["date"])
    page.resize((1280, 900))
    page.open(daemon)
    bottom = page.run("return document.getElementById('flows').getBoundingClientRect().bottom")
    page.resize((1280, round(bottom) + 14))
    page.settle()
    page.driver.save_screenshot(sys.argv[1])
