"""A national market's last two seconds before the gate, on a daemon that is busy besides."""
import asyncio
import collections
import datetime
import itertools
import json
import resource
import time

from harness import DAY, PATIENCE_S, SHANGHAI, DaemonTest, quote, tgcd
from mishaps import costly_body, request_bytes

PATH = f"/v1/days/{DAY}"
GATE = datetime.datetime(2030, 7, 1, 11, 30, tzinfo=SHANGHAI)
READERS, READER_PAUSE_S = 500, 0.5
LEAD_S = 6  # from the start of the readers to the gate
# A bid sent within this time before the gate may fall on either side, and must only agree with its
# reply.
TRAVEL_S = 0.05

Bid = collections.namedtuple("Bid", "price begun_s sent_s answered_s status version")


class Rush(DaemonTest):
    async def connect(self):
        return await asyncio.open_connection("127.0.0.1", self.daemon.port)

    async def reply_on(self, reader):
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
        body = await reader.readexactly(int(head.split(b"content-length:")[1].split()[0]))
        return int(head.split()[1]), body

    def clock_s(self):
        """The daemon's time, counted from the gate."""
        return time.time() + self.offset_s - GATE.timestamp()

    async def at(self, moment_s):
        await asyncio.sleep(moment_s - self.clock_s())

    async def poll(self, number):
        """Most readers poll the day. Every fifth asks for others, and drops each connection."""
        await asyncio.sleep(number / READERS)
        reader, writer = await self.connect()
        for turn in itertools.count(number):
            if self.clock_s() > 2:
                break
            if number % 5:
                writer.write(request_bytes("GET", PATH))
                self.read[(await self.reply_on(reader))[0]] += 1
            else:
                day = datetime.date.fromisoformat(DAY) + datetime.timedelta(days=1 + turn % 300)
                writer.write(request_bytes("GET", f"/v1/days/{day}"))
                writer.close()
                reader, writer = await self.connect()
            await asyncio.sleep(READER_PAUSE_S)
        writer.close()

    def send_costly_bodies(self, area, body):
        time.sleep(max(0, -3 - self.clock_s()))
        statuses = []
        while self.clock_s() < 0:
            statuses.append(self.daemon.request("PUT", f"{PATH}/bids/{quote(area)}?dry_run=true",
                                                body, self.daemon.token(area)).status)
        return statuses

    async def bid(self, area, price, moment_s):
        """Each of an area's bids is told from the others by its certificate floor."""
        request = request_bytes("PUT", f"{PATH}/bids/{quote(area['id'])}",
                                dict(area["bid"], certificate_floor=price),
                                self.daemon.token(area["id"]))
        await self.at(moment_s)
        reader, writer = await self.connect()
        writer.transport.set_write_buffer_limits(0)
        begun_s = self.clock_s()
        writer.write(request)
        await writer.drain()
        sent_s = self.clock_s()
        status, body = await self.reply_on(reader)
        writer.close()
        return Bid(price, begun_s, sent_s, self.clock_s(), status, json.loads(body).get("version"))

    async def rush(self, areas, body):
        bids = [asyncio.gather(*(self.bid(area, price, start_s + 0.6 * n / len(areas))
                                 for price, start_s in enumerate((-2, -1, -0.3, 0.5), 1)))
                for n, area in enumerate(areas)]
        costly = asyncio.to_thread(self.send_costly_bodies, areas[0]["id"], body)
        everything = asyncio.gather(asyncio.gather(*bids), costly, *map(self.poll, range(READERS)))
        return (await asyncio.wait_for(everything, PATIENCE_S))[:2]

    def test_every_bid_complete_before_the_gate_is_frozen_and_none_after_it(self):
        most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
        case = json.loads(tgcd("generate", "--areas", 31, "--units", 3365,
                               "--period-minutes", 15).stdout)
        case["contracts"] = []
        # Only the frozen case matters here, and not its clearing.
        self.daemon = daemon = self.start("[clearing]\nprogram = /bin/false\nretry_seconds = 3600\n"
                                          "[limits]\nrequests_per_second = 100000")
        daemon.put_standing(case)
        daemon.put_inputs(case, DAY)
        for area in case["areas"]:
            daemon.token(area["id"])
        body, self.read = costly_body(), collections.Counter()
        daemon.set_time(GATE - datetime.timedelta(seconds=LEAD_S))
        self.offset_s = int((daemon.folder / "clock").read_text())

        bids_by_area, costly = asyncio.run(self.rush(case["areas"], body))

        daemon.wait_for_status(DAY, "failed")
        frozen = {area["id"]: area["bid"].get("certificate_floor")
                  for area in daemon.get(PATH + "/case")["areas"]}
        bids = [bid for own in bids_by_area for bid in own]
        early = [bid for bid in bids if bid.sent_s < -TRAVEL_S]
        late = [bid for bid in bids if bid.begun_s >= 0]
        waits_s = sorted(bid.answered_s - bid.sent_s for bid in early)
        print(f"\n{len(early)} bids before the gate, {len(late)} after it and "
              f"{len(bids) - len(early) - len(late)} on it; "
              f"{sum(bid.answered_s > 0 for bid in early)} early ones answered after it; median "
              f"wait {waits_s[len(waits_s) // 2]:.2f} s; readers got {dict(self.read)}")
        self.assertEqual([bid for bid in early if bid.status != 200], [])
        self.assertEqual({bid.status for bid in late}, {409})
        for area, own in zip(case["areas"], bids_by_area):
            accepted = {bid.version: bid.price for bid in own if bid.status == 200}
            self.assertEqual(frozen[area["id"]], accepted[max(accepted)])
        self.assertEqual(costly[0], 422)
        self.assertGreater(self.read[200], 0)
        self.assertEqual(tgcd("audit", "--db", daemon.db).returncode, 0)
