"""Markets whose answers are known by arithmetic, through the command line."""
import json
import os
import pathlib
import re
import subprocess
import sys
import tempfile
import unittest

TESTS = pathlib.Path(__file__).resolve().parents[1]
TGCD = os.environ.get("TGCD", str(TESTS.parent / "build" / "tgcd"))
SMALL = TESTS / "data" / "small"
EXPECTED = {table.with_name(f"{name}.json"): expected
            for folder in ("small", "prices", "grid-small")
            for table in [TESTS / "data" / folder / "expected.json"]
            for name, expected in json.loads(table.read_text()).items()}


def output_of(*command, stdin=None):
    return subprocess.run(list(map(str, command)), input=stdin, capture_output=True, text=True,
                          check=True).stdout


def value_at(document, path):
    for part in path.split("/"):
        document = document[int(part) if isinstance(document, list) else part]
    return document


def cost_by_cbc(mps):
    with tempfile.NamedTemporaryFile("w", suffix=".mps") as file:
        file.write(mps)
        file.flush()
        log = output_of("cbc", file.name, "solve")
    return float(re.search(r"^(?:Objective value:|Optimal objective)\s+(\S+)", log, re.M)[1])


class SmallCases(unittest.TestCase):
    def assert_series(self, found, wanted, path):
        found = found if isinstance(found, list) else [found]
        wanted = wanted if isinstance(wanted, list) else [wanted] * len(found)
        self.assertEqual(len(found), len(wanted), path)
        for value, due in zip(found, wanted):
            self.assertAlmostEqual(value, due, delta=0.05 + 1e-5 * abs(due), msg=path)

    def assert_all_hold(self, method):
        for case, expected in EXPECTED.items():
            with self.subTest(case.stem):
                text = output_of(TGCD, "clear", case, "--method", method)
                result, best = json.loads(text), expected["best"]
                self.assertEqual(result["method"], method)
                self.assertAlmostEqual(result["cost"], best, delta=expected["gap"] * best)
                self.assertLessEqual(result["lower_bound"], best * (1 + 1e-6))
                if "relaxed" in expected:
                    self.assertGreaterEqual(result["hull_bound"],
                                            expected["relaxed"] - 1e-5 * max(best, 1e4))
                for path, wanted in expected["values"].items():
                    self.assert_series(value_at(result, path), wanted, path)
                self.assertIn("holds", output_of(TGCD, "verify", case, "-", stdin=text))

    def test_the_game_finds_the_known_values(self):
        self.assert_all_hold("game")

    def test_the_central_method_finds_the_known_values(self):
        self.assert_all_hold("central")

    def test_the_exported_programme_has_the_known_optimum(self):
        for case, expected in EXPECTED.items():
            if expected.get("feasible_only"):  # a last resort or the next morning decides these
                continue
            with self.subTest(case.stem):
                mps = output_of(TGCD, "export-mps", case)
                self.assertAlmostEqual(cost_by_cbc(mps), expected["best"], delta=1)

    def test_the_exported_programme_agrees_on_generated_markets(self):
        for seed in range(4):
            with self.subTest(seed):
                case = output_of(TGCD, "generate", "--shape", "mixed", "--areas", 2, "--units", 1,
                                 "--seed", seed)
                result = json.loads(output_of(TGCD, "clear", "-", "--method=central", stdin=case))
                # The programme lacks the rules on last resorts, so it gives the bound and not the
                # cost. A result forgives 0.01 MW of a broken limit, which the programme does not.
                self.assertAlmostEqual(cost_by_cbc(output_of(TGCD, "export-mps", "-", stdin=case)),
                                       result["lower_bound"],
                                       delta=10000 if result["warnings"] else 50)

    def test_the_benchmark_reports_each_contender(self):
        table = output_of(sys.executable, "-B", TESTS / "bench" / "bench.py", TGCD,
                          SMALL / "full-line.json", "--repeats=1", "--peers=cbc", "--ratio=1e6")
        _, ours, check, peer = table.splitlines()
        self.assertRegex(ours, r"^full-line +tgcd .* 4320000\.00 ")
        self.assertRegex(check, r"tgcd verify")
        self.assertRegex(peer, r" cbc .* 4320000\.00 ")

    def test_verify_area_refuses_another_kind_of_file(self):
        done = subprocess.run([TGCD, "verify-area", SMALL / "full-line.json"],
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, 1)
        self.assertIn("is not an area's check", done.stderr)


if __name__ == "__main__":
    unittest.main()
