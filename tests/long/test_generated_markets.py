"""The game converges and verifies, with no fallback, on 200 markets of every shape and part, and on
the small ones it comes within 0.5% of the central method."""
import json
import os
import random
import statistics
import subprocess
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor

TGCD = os.environ["TGCD"]
SHAPES = ("mixed", "scarcity", "surplus", "negative-prices", "congestion", "holds", "outages",
          "transit", "near-ties", "mixed")
PARTS = ("mixed", "mixed", "mixed", "all", "none")
# The central method's work is bounded at any size, but beyond this it takes minutes a market.
SMALL_UNIT_PERIODS = 480
ABOVE_CENTRAL_MAX = 0.005


def recipes(seed, count):
    draw = random.Random(seed)
    for number in range(count):
        areas = draw.choice((1, 2, 3, 3, 4, 5, 6, 8, 12))
        yield ["--seed", str(1000 * seed + number), "--shape", SHAPES[number % len(SHAPES)],
               "--areas", str(areas), "--units", str(areas * draw.choice((1, 2, 3, 5, 10, 20))),
               "--period-minutes", str(draw.choice((60, 60, 60, 30, 15))),
               "--parts", draw.choice(PARTS)]


def tgcd(*words, text=None):
    done = subprocess.run([TGCD, *words], input=text, capture_output=True, text=True)
    if done.returncode:
        raise AssertionError(f"tgcd {' '.join(words)}: status {done.returncode}: {done.stderr}")
    return done.stdout


def cleared(case, method):
    """The result, once `tgcd verify` has passed it."""
    with tempfile.NamedTemporaryFile("w") as file:
        json.dump(case, file)
        file.flush()
        result = tgcd("clear", file.name, "--threads", "1", "--method", method)
        tgcd("verify", file.name, "-", text=result)
    return json.loads(result)


def is_small(case):
    units = sum(len(area["bid"].get("units", [])) for area in case["areas"])
    return units * 1440 // case["period_minutes"] <= SMALL_UNIT_PERIODS


def try_market(recipe):
    """The game's result and, on a small market, the share by which it costs more than the central
    method. Looking ahead spends money today for tomorrow's sake, so costs are compared without."""
    case = json.loads(tgcd("generate", *recipe))
    result = cleared(case, "game")
    if not is_small(case):
        return result, None
    looks_ahead = case.get("rules", {}).pop("look_ahead", False)
    cost = (cleared(case, "game") if looks_ahead else result)["cost"]
    central_cost = cleared(case, "central")["cost"]
    return result, (cost - central_cost) / max(abs(central_cost), 1e4)


def spread(shares):
    return (f"median {statistics.median(shares):.3%}, "
            f"ninth decile {statistics.quantiles(shares, n=10)[-1]:.2%}, worst {max(shares):.2%}")


class GeneratedMarkets(unittest.TestCase):
    def test_the_game_clears_them_all(self):
        markets = list(recipes(int(os.environ.get("SEED", "1")), 200))
        gaps, excesses = [], []
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            for recipe, trial in [(each, pool.submit(try_market, each)) for each in markets]:
                with self.subTest(" ".join(recipe)):
                    result, excess = trial.result()
                    self.assertEqual(result["method"], "game", result.get("fallback_reason"))
                    self.assertTrue(result["game"]["converged"])
                    gaps.append(result["gap"])
                    if excess is not None:
                        excesses.append(excess)
                        self.assertLessEqual(excess, ABOVE_CENTRAL_MAX)
        print(f"\n{len(gaps)} markets by the game; proven gap: {spread(gaps)}\n"
              f"{len(excesses)} of them above the central method by: {spread(excesses)}")
