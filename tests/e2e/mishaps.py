"""A daemon whose system clock can jump and whose disk can stall, and requests sent by hand."""
import contextlib
import functools
import http.client
import json
import os
import pathlib
import select
import shlex
import socket
import subprocess
import tempfile

from harness import PATIENCE_S, ROOT, TGCD, Daemon, Reply, wait_for


@functools.cache
def library_bytes():
    with tempfile.TemporaryDirectory() as folder:
        library = pathlib.Path(folder, "mishaps.so")
        subprocess.run(["cc", "-shared", "-fPIC", ROOT / "tests/e2e/mishaps.c", "-o", library],
                       check=True)
        return library.read_bytes()


class UnluckyDaemon(Daemon):
    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        library = self.folder / "mishaps.so"
        library.write_bytes(library_bytes())
        self.prefix = ["env", f"LD_PRELOAD={library}", f"TGCD_MISHAPS={self.folder}",
                       f"ASAN_OPTIONS={os.environ.get('ASAN_OPTIONS', '')}"
                       ":verify_asan_link_order=0"]

    def jump(self, seconds):
        """Puts the system's clock so far ahead of the true time."""
        draft = self.folder / "jump.new"
        draft.write_text(str(seconds))
        draft.replace(self.folder / "jump")

    def make_the_game_overrun(self):
        """The next solver's first word of progress uses up the game's half of the time."""
        solver = self.folder / "solver"
        solver.write_text(f'#!/bin/sh\nfolder=$(dirname "$0")/own; mkdir "$folder"\n'
                          f'exec {shlex.join(self.prefix)} TGCD_MISHAPS="$folder" "{TGCD}" "$@" '
                          '2> "$folder/overrun"\n')
        solver.chmod(0o755)
        assert self.reload(f"[clearing]\nprogram = {solver}")

    @contextlib.contextmanager
    def writer_stalled(self):
        """Holds the database's writer in the middle of a write that concerns no day."""
        token = self.token()
        (self.folder / "stall").touch()
        try:
            write = send(self, "PUT", "/v1/rules", {"spill_price": 999}, token)
            wait_for((self.folder / "stalled").exists, "the write to stall")
            yield
        finally:
            (self.folder / "stall").unlink()
        assert write.reply().status < 300


class Sent:
    """A connection of its own, on which a test sends what it likes."""

    def __init__(self, daemon, data=b""):
        self.daemon = daemon
        self.socket = socket.create_connection(("127.0.0.1", daemon.port), PATIENCE_S)
        self.socket.sendall(data)

    def __del__(self):
        self.socket.close()

    def unread_bytes(self):
        ends = {f"{port:04X}" for port in (self.daemon.port, self.socket.getsockname()[1])}
        rows = map(str.split, pathlib.Path("/proc/net/tcp").read_text().splitlines()[1:])
        return sum(int(queue, 16) for row in rows if {row[1][-4:], row[2][-4:]} == ends
                   for queue in row[4].split(":"))

    def arrived(self):
        """Returns once the daemon has read all that was sent."""
        wait_for(lambda: self.is_answered() or self.unread_bytes() == 0, "the daemon to read")
        self.daemon.request("GET", "/healthz")
        return self

    def is_answered(self):
        poll = select.poll()
        poll.register(self.socket, select.POLLIN)
        return bool(poll.poll(0))

    def reply(self):
        with http.client.HTTPResponse(self.socket) as response:
            response.begin()
            return Reply(response.status, response.headers, response.read())


def request_bytes(method, target, body=b"", token=None, more=""):
    """`more` is further header lines, each with its line end."""
    body = body if isinstance(body, bytes) else json.dumps(body).encode()
    if token is not None:
        more += f"Authorization: Bearer {token}\r\n"
    if "Transfer-Encoding" not in more:
        more += f"Content-Length: {len(body)}\r\n"
    return f"{method} {target} HTTP/1.1\r\nHost: x\r\n{more}\r\n".encode() + body


def send(daemon, *request, **options):
    """Sends a request, and does not wait for its reply."""
    return Sent(daemon, request_bytes(*request, **options))


def costly_body():
    """22 MB that must be parsed to the end before they can be refused."""
    unit = b'{"a":1.2345678,"b":2.3456789,"c":3.456789,"d":4.567891}'
    return b'{"units":[' + b",".join(390000 * [unit]) + b"]}"
