"""What the long tests share: the example market, and their seed."""
import json
import os

from harness import ROOT

SEED = int(os.environ.get("SEED", "1"))
NO_RATE_LIMIT = "[limits]\nrequests_per_second = 100000\nrequest_burst = 100000\n"


def example_case():
    return json.loads((ROOT / "examples/four-provinces.json").read_text(encoding="utf-8"))
