"""The commands that need no daemon, and the frame that all commands share."""
import json
import os
import pathlib
import pty
import re
import subprocess
import tempfile
import unittest

from harness import PATIENCE_S, ROOT, TGCD, tgcd

CASE = ROOT / "tests" / "data" / "every-field.json"


def command_names():
    return re.findall(r"^  ([a-z-]+(?: [a-z-]+)?)(?:  |$)", tgcd("--help").stdout, re.M)


def on_a_terminal(*arguments):
    """All that a command writes when both its outputs are a terminal."""
    ours, theirs = pty.openpty()
    shown = b""
    with subprocess.Popen([TGCD, *map(str, arguments)], stdout=theirs, stderr=theirs):
        os.close(theirs)
        try:
            while chunk := os.read(ours, 4096):
                shown += chunk
        except OSError:  # how Linux reports the end of a terminal
            pass
    os.close(ours)
    return shown.decode()


class Frame(unittest.TestCase):
    def test_every_command_has_help_and_is_in_the_manual(self):
        manual = (ROOT / "docs" / "commands.md").read_text()
        self.assertLessEqual({"clear", "verify", "serve", "token add"}, set(command_names()))
        for name in command_names():
            with self.subTest(name):
                done = tgcd(*name.split(), "--help")
                self.assertEqual(done.returncode, 0)
                self.assertTrue(done.stdout.startswith(f"Usage: tgcd {name}"))
                self.assertIn(f"`tgcd {name}", manual)
                for option in re.findall(r"^  (--[a-z-]+)", done.stdout, re.M):
                    self.assertIn(option, manual)

    def test_version(self):
        self.assertRegex(tgcd("--version").stdout, r"^tgcd \d+\.\d+\.\d+\n$")

    def test_usage_errors_name_the_mistake(self):
        for arguments, words in [
            ([], "Commands:"),
            (["token"], "token add"),
            (["claer"], "the nearest is 'clear'"),
            (["clear"], "CASE is missing"),
            (["clear", CASE, "more"], "unexpected argument 'more'"),
            (["clear", CASE, "--metod", "game"], "the nearest is --method"),
            (["clear", CASE, "--method=best"], "one of game|central|iaoa"),
            (["clear", CASE, "--method"], "needs a value"),
            (["clear", CASE, "--threads", "2x"], "whole number"),
            (["clear", CASE, "--seed", "-1"], "whole number"),
            (["clear", CASE, "--seed", "1", "--seed", "2"], "given twice"),
            (["clear", CASE, "--time-limit", "nan"], "must be a number"),
            (["verify", CASE, CASE, "--feasible-only=no"], "takes no value"),
            (["verify", "-", "-"], "only one"),
            (["read-forecast", CASE], "--date YYYY-MM-DD is required"),
        ]:
            with self.subTest(arguments):
                done = tgcd(*arguments)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn(words, done.stderr)


class Clear(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.result = tgcd("clear", CASE, check=True).stdout

    def test_a_case_reads_the_same_however_it_was_saved(self):
        text = CASE.read_text().replace("\n", "\r\n")
        with tempfile.TemporaryDirectory() as folder:
            for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32"):
                path = pathlib.Path(folder, "日前 (2).JSON")
                path.write_bytes(text.encode(encoding))
                self.assertEqual(tgcd("clear", path).stdout, self.result, encoding)
        self.assertEqual(tgcd("clear", "-", "--threads=1", input=text).stdout, self.result)

    def test_every_bad_field_is_listed_harmlessly(self):
        case = json.loads(CASE.read_text())
        case["areas"][0]["forecast"]["load_mw"] = [1, 2]
        case["lines"][0]["\x1b[2J"] = 1
        done = tgcd("clear", "-", input=json.dumps(case))
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertEqual([line.split(": ")[2] for line in done.stderr.splitlines()],
                         ["/areas/0/forecast/load_mw", "/lines/0/\\x1b[2J"])

    def test_unreadable_input_and_unwritable_output_fail(self):
        self.assertIn("No such file", tgcd("clear", ROOT / "absent.json").stderr)
        self.assertIn("Is a directory", tgcd("clear", ROOT).stderr)
        for command in ("clear", "export-mps"):
            with open("/dev/full", "w") as full:
                done = subprocess.run([TGCD, command, CASE], stdout=full, stderr=subprocess.PIPE,
                                      timeout=PATIENCE_S)
            self.assertEqual(done.returncode, 1)
            self.assertIn(b"cannot write", done.stderr)

    def test_progress_for_programs(self):
        done = tgcd("clear", CASE, "--progress", "json")
        self.assertEqual(done.stdout, self.result)
        reports = [json.loads(line) for line in done.stderr.splitlines()]
        self.assertGreater(len(reports), 1)
        for report in reports:
            self.assertEqual(set(report), {"phase", "round", "gap"})

    def test_a_terminal_gets_progress_and_a_summary(self):
        shown = on_a_terminal("clear", CASE)
        self.assertRegex(shown, r"\r\d+\.\d s: \w+")
        self.assertIn(f"Cost {json.loads(self.result)['cost']:,.2f}", shown)
        self.assertRegex(shown, r"\n24:00( +-?[\d,.]+){3}\r\n")
        plain = on_a_terminal("clear", CASE, "--format", "json", "--progress", "none")
        self.assertEqual(plain.strip(), self.result.strip())

    def test_verify_passes_the_result_and_fails_a_tampered_one(self):
        self.assertEqual(tgcd("verify", CASE, "-", input=self.result).returncode, 0)
        tampered = json.loads(self.result)
        tampered["lines"]["S-B"]["flow_mw"][5] += 1
        done = tgcd("verify", CASE, "-", input=json.dumps(tampered))
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("/lines/S-B", done.stderr)


class Example(unittest.TestCase):
    def test_it_has_the_papers_capacities_and_its_sample_files_fit(self):
        examples = ROOT / "examples"
        areas = json.loads((examples / "four-provinces.json").read_text())["areas"]
        thermal = [sum(unit["max_mw"] for unit in area["bid"]["units"]) for area in areas]
        self.assertEqual((sum(thermal[:2]), sum(thermal[2:])), (9323, 14057))
        self.assertEqual(json.loads((examples / "bid-A.json").read_text()), areas[0]["bid"])
        done = tgcd("read-forecast", examples / "forecast-A.csv", "--date", "2026-07-02")
        self.assertEqual(json.loads(done.stdout), areas[0]["forecast"])

    def test_the_case_in_the_manual_clears(self):
        case = re.search(r"```json(.*?)```", (ROOT / "docs" / "case-format.md").read_text(), re.S)
        result = json.loads(tgcd("clear", "-", input=case[1], check=True).stdout)
        self.assertEqual(result["lines"]["W-E"]["flow_mw"], [250] * 24)
