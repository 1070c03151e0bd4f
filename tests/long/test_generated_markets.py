"""The game converges and verifies, with no fallback, on 200 markets of every shape."""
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


def recipes(seed, count):
    draw = random.Random(seed)
    for number in range(count):
        areas = draw.choice((1, 2, 3, 3, 4, 5, 6, 8, 12))
        yield ["--seed", str(1000 * seed + number), "--shape", SHAPES[number % len(SHAPES)],
               "--areas", str(areas), "--units", str(areas * draw.choice((1, 2, 3, 5, 10, 20))),
               "--period-minutes", str(draw.choice((60, 60, 60, 30, 15)))]


def clear_and_verify(recipe):
    with tempfile.NamedTemporaryFile() as case:
        subprocess.run([TGCD, "generate", *recipe], stdout=case, check=True)
        cleared = subprocess.run([TGCD, "clear", case.name, "--threads", "1"], capture_output=True)
        verified = subprocess.run([TGCD, "verify", case.name, "-"], input=cleared.stdout,
                                  capture_output=True)
    return cleared, verified


class GeneratedMarkets(unittest.TestCase):
    def test_the_game_clears_them_all(self):
        markets = list(recipes(int(os.environ.get("SEED", "1")), 200))
        gaps = []
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            for recipe, (cleared, verified) in zip(markets, pool.map(clear_and_verify, markets)):
                with self.subTest(" ".join(recipe)):
                    self.assertEqual(cleared.returncode, 0, cleared.stderr)
                    self.assertEqual(verified.returncode, 0, verified.stderr)
                    result = json.loads(cleared.stdout)
                    self.assertEqual(result["method"], "game", result.get("fallback_reason"))
                    self.assertTrue(result["game"]["converged"])
                    gaps.append(result["gap"])
        print(f"\n{len(gaps)} markets by the game; proven gap: median {statistics.median(gaps):.3%}"
              f", ninth decile {statistics.quantiles(gaps, n=10)[-1]:.2%}, worst {max(gaps):.1%}")
