"""What the daemon says of spoilt inputs has a code, and reads in Chinese on request."""
import csv
import io
import json
import random
import re

from harness import ROOT, DaemonTest, two_areas

CHINESE = {"Tgcd-Language": "zh"}
PATH = "/v1/days/2026-07-02"
ROUNDS = 60
ODD_VALUES = [None, True, -1, 0, 0.5, 1e9, "", "甲", "a/b", [], [1], [2, 1], {}, {"甲": 1}]
ODD_CELLS = ["", "甲", "-1", "0", "1e30", "1,5", "24:00", "2030-13-01", "=1", "合计", "7"]


def places(document):
    for key in (range(len(document)) if isinstance(document, list) else list(document))[:30]:
        yield document, key
        if isinstance(document[key], (list, dict)):
            yield from places(document[key])


def spoilt_json(text, draw):
    document = json.loads(text)
    for holder, key in draw.sample(list(places(document)), 6):
        holder[key] = draw.choice(ODD_VALUES)
    return json.dumps(document)


def spoilt_csv(text, draw):
    rows = list(csv.reader(io.StringIO(text)))
    for row in draw.sample(rows, 3):
        row[draw.randrange(len(row))] = draw.choice(ODD_CELLS)
    if draw.random() < 0.3:
        rows.remove(draw.choice(rows))
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    return out.getvalue()


class Messages(DaemonTest):
    def setUp(self):
        self.daemon = self.start(now="2026-07-01 09:00")
        self.daemon.put_standing(two_areas())

    def sentences(self, path, body):
        """All that a dry run says in Chinese; each of its errors must have a code."""
        reply = self.daemon.operator("PUT", f"{path}?dry_run=true", body, CHINESE).json
        read_as = reply.get("read_as", {})
        for error in reply.get("errors", []):
            self.assertNotEqual(error["code"], "other", error)
            self.codes.add(error["code"])
        return [*(error["detail"] for error in reply.get("errors", [])),
                *(warning["message"] for warning in reply.get("warnings", [])),
                *read_as.get("notes", []), reply.get("detail", ""), read_as.get("summary", "")]

    def test_no_english_is_left_in_what_is_said_of_spoilt_files(self):
        draw, self.codes = random.Random(1), set()
        forecasts = f"{PATH}/forecasts/B"
        inputs = [(forecasts, file.read_bytes())
                  for file in sorted(ROOT.glob("tests/data/*/*"))
                  if file.suffix in (".csv", ".xlsx")]
        for path, name, spoil in [(forecasts, "examples/forecast-A.csv", spoilt_csv),
                                  (f"{PATH}/bids/B", "examples/bid-A.csv", spoilt_csv),
                                  (f"{PATH}/case", "tests/data/every-field.json", spoilt_json)]:
            text = (ROOT / name).read_text("utf-8-sig")
            inputs += [(path, spoil(text, draw)) for _ in range(ROUNDS)]
        for path, body in inputs:
            for sentence in self.sentences(path, body):
                unquoted = re.sub('“.*?”|".*?"', "", sentence)
                self.assertNotRegex(unquoted, r"\b[a-z]+ [a-z]+\b", sentence)
        self.assertGreater(len(self.codes), 30)

    def test_codes_and_arguments_are_the_same_in_both_languages(self):
        short = {"load_mw": [1, 2]}
        replies = [self.daemon.operator("PUT", f"{PATH}/forecasts/B", short, headers).json
                   for headers in ({"Accept-Language": "zh-CN"}, CHINESE)]
        shared = {"pointer": "/load_mw", "code": "series_length", "arguments": ["2", "24"]}
        self.assertEqual([reply["errors"] for reply in replies],
                         [[dict(shared, detail="has 2 values, but the day has 24 periods")],
                          [dict(shared, detail="有 2 个数值，但该日有 24 个时段")]])
        self.assertEqual({(reply["code"], reply["detail_code"]) for reply in replies},
                         {("invalid_input", "series_length")})
