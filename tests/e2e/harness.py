"""A real daemon on a free loopback port, with its own database, clock and tokens."""
import collections
import datetime
import http.client
import io
import json
import os
import pathlib
import re
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
import urllib.parse
import zipfile

ROOT = pathlib.Path(__file__).resolve().parents[2]
TGCD = os.environ.get("TGCD", str(ROOT / "build" / "tgcd"))
SHANGHAI = datetime.timezone(datetime.timedelta(hours=8))
PATIENCE_S = 120
# A morning on which the gate of DAY is open.
MORNING = "2030-07-01 09:00"
DAY = "2030-07-02"


class Reply(collections.namedtuple("Reply", "status headers body")):
    @property
    def json(self):
        return json.loads(self.body)

    @property
    def text(self):
        """The body, or the XML inside a workbook."""
        if not self.body.startswith(b"PK"):
            return self.body.decode("utf-8")
        with zipfile.ZipFile(io.BytesIO(self.body)) as book:
            return "".join(book.read(name).decode() for name in book.namelist())


def tgcd(*arguments, **options):
    """Runs a command to its end, and keeps its output as text."""
    return subprocess.run([TGCD, *map(str, arguments)], capture_output=True, text=True,
                          timeout=PATIENCE_S, **options)


def wait_for(probe, what="a condition"):
    """The first true value of probe()."""
    deadline = time.monotonic() + PATIENCE_S
    while not (value := probe()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.02)
    return value


def quote(name):
    return urllib.parse.quote(name, safe="")


class Daemon:
    """Use as a context manager, or call start() and close().

    `config` is the text of its configuration file. `now` is where its clock starts, as a datetime
    or as text in Shanghai's time; None leaves the real clock. `popen` goes to subprocess.Popen.
    """

    def __init__(self, config="", now=MORNING, env=None, **popen):
        self.folder = pathlib.Path(tempfile.mkdtemp(prefix="tgcd-test-"))
        self.db = self.folder / "tgcd.db"
        self.config = self.folder / "tgcd.conf"
        self.config.write_text(config)
        self.env = dict(os.environ, **(env or {}))
        self.popen = {"stdin": subprocess.DEVNULL, **popen}
        self.prefix = []
        self.process = self.port = self.url = None
        self.tokens = {}
        if now is not None:
            self.env["TGCD_CLOCK_OFFSET_FILE"] = str(self.folder / "clock")
            self.set_time(now)

    def __enter__(self):
        try:
            return self.start()
        except BaseException:
            self.close()
            raise

    def __exit__(self, *exception):
        self.close()

    @property
    def pid(self):
        return self.process.pid

    @property
    def log(self):
        """What the daemon has written since its last start."""
        return (self.folder / "log").read_text(errors="replace")

    def start(self):
        """Starts it, or starts it again on the same database; the port changes."""
        with open(self.folder / "log", "wb") as log:
            self.process = subprocess.Popen(
                [*self.prefix, TGCD, "serve", "--db", self.db, "--listen", "127.0.0.1:0",
                 "--config", self.config],
                stdout=log, stderr=log, env=self.env, **self.popen)

        def listening():
            assert self.process.poll() is None, f"the daemon did not start:\n{self.log}"
            return re.search(r"listening on (\S+:(\d+))\n", self.log)

        found = wait_for(listening, "the daemon to listen")
        self.url, self.port = found[1], int(found[2])
        return self

    def stop(self):
        """Stops it with SIGTERM, and fails unless it ends cleanly."""
        process, self.process = self.process, None
        process.terminate()
        try:
            status = process.wait(PATIENCE_S)
        finally:
            process.kill()
        assert status == 0 and "runtime error" not in self.log, f"status {status}:\n{self.log}"

    def kill(self):
        """As kill -9."""
        process, self.process = self.process, None
        process.kill()
        process.wait()

    def close(self):
        try:
            if self.process is not None:
                self.stop()
        finally:
            shutil.rmtree(self.folder)

    def set_time(self, now):
        """Sets the clock, which runs on from there."""
        if isinstance(now, str):
            now = datetime.datetime.fromisoformat(now)
        if now.tzinfo is None:
            now = now.replace(tzinfo=SHANGHAI)
        draft = self.folder / "clock.new"
        draft.write_text(str(int(now.timestamp()) - int(time.time())))
        draft.replace(self.folder / "clock")

    def reload(self, config):
        """Replaces the configuration, as text or bytes; true if the daemon took it."""
        def verdicts():
            return re.findall("were reloaded|reload failed", self.log)

        before = len(verdicts())
        self.config.write_bytes(config.encode() if isinstance(config, str) else config)
        self.process.send_signal(signal.SIGHUP)
        return wait_for(lambda: verdicts()[before:], "the reload") == ["were reloaded"]

    def token(self, area=None):
        """The operator's token, or an area's; made on first use."""
        return self.token_for(*(["operator"] if area is None else ["participant", "--area", area]))

    def analyst_token(self):
        return self.token_for("analyst")

    def token_for(self, *role):
        if role not in self.tokens:
            made = tgcd("token", "add", "--db", self.db, "--role", *role, env=self.env)
            assert made.returncode == 0, made.stderr
            self.tokens[role] = made.stdout.strip()
        return self.tokens[role]

    def request(self, method, path, body=None, token=None, headers=None):
        """One request, anonymous without a token. A dict or list is sent as JSON."""
        headers = dict(headers or {})
        if token is not None:
            headers["Authorization"] = f"Bearer {token}"
        if isinstance(body, (dict, list)):
            body = json.dumps(body)
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_S + 10)
        try:
            connection.request(method, path, body.encode() if isinstance(body, str) else body,
                               headers)
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())
        finally:
            connection.close()

    def operator(self, method, path, body=None, headers=None):
        """One request with the operator's token."""
        return self.request(method, path, body, self.token(), headers)

    def ok(self, method, path, body=None):
        """The JSON of an operator's request that must succeed."""
        reply = self.operator(method, path, body)
        assert reply.status < 300, f"{method} {path}: {reply.status} {reply.text}"
        return reply.json

    def get(self, path):
        return self.ok("GET", path)

    def put(self, path, body):
        return self.ok("PUT", path, body)

    def put_standing(self, case):
        """Submits a case's rules, areas, lines and contracts as standing data."""
        self.put("/v1/rules", dict(case.get("rules", {}),
                                   period_minutes=case.get("period_minutes", 60)))
        for kind in "areas", "lines", "corridors", "contracts":
            for item in case.get(kind, []):
                self.put(f"/v1/{kind}/{quote(item['id'])}",
                         {key: item[key] for key in item if key not in ("bid", "forecast")})

    def put_inputs(self, case, day, kinds=("forecast", "bid")):
        """Submits a case's forecasts and bids for a day."""
        for area in case["areas"]:
            for kind in kinds:
                self.put(f"/v1/days/{day}/{kind}s/{quote(area['id'])}", area[kind])

    def clear(self, day):
        """Closes the gate, and returns the status of the published day."""
        status = self.ok("POST", f"/v1/days/{day}/clear?wait={PATIENCE_S}")
        assert status["status"] == "published", f"{status}\n{self.log}"
        return status

    def wait_for_status(self, day, wanted):
        def probe():
            status = self.get(f"/v1/days/{day}")
            return status if status["status"] == wanted else None

        try:
            return wait_for(probe, f"{day} to be {wanted}")
        except AssertionError as error:
            raise AssertionError(f"{error}: {self.get(f'/v1/days/{day}')}\n{self.log}") from None

    def metric(self, name):
        text = self.request("GET", "/metrics").text
        return float(re.search(rf"^{re.escape(name)} (\S+)$", text, re.MULTILINE)[1])


def two_areas(day=DAY):
    """Cheap S sells to dear B over a line with room: both prices are 300, and 400 MW flow."""
    return {
        "date": day,
        "areas": [
            {"id": "S", "forecast": {"load_mw": 100},
             "bid": {"units": [{"id": "cheap", "max_mw": 1000, "price": 300}]}},
            {"id": "B", "forecast": {"load_mw": 400},
             "bid": {"units": [{"id": "dear", "max_mw": 1000, "price": 500}]}},
        ],
        "lines": [{"id": "S-B", "from": "S", "to": "B", "max_mw": 1000}],
    }


class DaemonTest(unittest.TestCase):
    """For tests that each want a daemon of their own."""

    def start(self, *arguments, **options):
        return self.enterContext(Daemon(*arguments, **options))

    def assert_refused(self, reply, status, code, pointers=None):
        """Checks a problem document, and returns it."""
        self.assertEqual((reply.status, reply.json.get("code")), (status, code), reply.text)
        self.assertEqual(reply.headers["Content-Type"], "application/problem+json")
        if pointers is not None:
            self.assertCountEqual([error["pointer"] for error in reply.json["errors"]], pointers,
                                  reply.text)
        return reply.json
