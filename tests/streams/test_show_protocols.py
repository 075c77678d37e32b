"""E1.31 and Art-Net input on loopback, and what all three protocols have in common."""

import asyncio
import socket
import threading
import tracemalloc
from unittest.mock import patch

from pyartnet import ArtNetNode, SacnNode
import pytest
from sacn import sACNsender

from custom_components.sk68xx.outputs import OutputError
from custom_components.sk68xx.protocol import sacn
from custom_components.sk68xx.runtime.stream_input import async_get_listener
from custom_components.sk68xx.streams.listener import Endpoint
from tests.helpers.rig import BLUE, DARK, GREEN, RED, until
from tests.helpers.streams import (
    ART_POLL,
    OTHER_ADDRESS,
    PORTS,
    art_dmx,
    ddp,
    e131,
    flat,
    ramp,
    universes,
)

STREAMING = "binary_sensor.desk_streaming"
FIRST = {
    "ddp": ddp,
    "sacn": lambda pixels: e131(1, pixels),
    "artnet": lambda pixels: art_dmx(1, pixels),
}


@pytest.fixture(autouse=True)
def quick_reports():
    with patch("custom_components.sk68xx.streams.misfits.WATCH_SECONDS", 0.1):
        yield


async def test_from_the_sacn_package(rig, sender):
    await sender.start({"input_universe": 255}, "sacn", chip="sk6812", pixel_count=400)
    # By default it binds to every interface, and broadcasts its universes.
    peer = sACNsender("127.0.0.1", 0, universeDiscovery=False)
    for index in range(3):
        peer.activate_output(255 + index)
        peer[255 + index].destination = sender.address
        peer[255 + index].dmx_data = tuple(flat(ramp(400)[170 * index :][:170]))
    peer.start()
    try:
        await sender.until_shown(ramp(400))
        assert await rig.wire() == ramp(400)
        await until(lambda: rig.state(STREAMING) == "on")
        peer.manual_flush = True
        for universe in peer.get_active_outputs():
            peer.deactivate_output(universe)
        await until(lambda: rig.state(STREAMING) == "off")
    finally:
        peer.stop()


@pytest.mark.parametrize(("name", "dies", "size"), [("rgb", 3, 170), ("rgbw", 4, 128)])
@pytest.mark.parametrize("protocol", ["sacn", "artnet"])
async def test_longest_strip_from_pyartnet(sender, protocol, name, dies, size):
    await sender.start(
        {"input_universe": 250, "input_format": name},
        protocol,
        output="virtual",
        chip={3: "sk6812", 4: "sk6812_rgbw"}[dies],
        pixel_count=8192,
    )
    kind, sync = {"sacn": (SacnNode, [9]), "artnet": (ArtNetNode, [])}[protocol]
    async with kind.create(sender.address, source_ip="127.0.0.1") as node:
        node.set_synchronous_mode(True, *sync)
        channels = {
            start: node.add_universe(250 + start // size).add_channel(
                1, dies * min(size, 8192 - start)
            )
            for start in range(0, 8192, size)
        }
        for pixels in (ramp(8192, dies), ramp(8192, dies)[::-1]):
            for start, channel in channels.items():
                channel.set_values(list(flat(pixels[start : start + size])))
            await sender.until_shown(pixels)


async def test_strips_take_their_own_universes(sender):
    await sender.start(protocol="artnet", chip="sk6812", pixel_count=170)
    strip = {"output": "virtual", "chip": "sk6812", "pixel_count": 200}
    await sender.start({"input_universe": 2}, "artnet", "Stairs", **strip)
    assert await sender.show(*universes(art_dmx, ramp(370))) == ramp(170)
    await sender.until_shown(ramp(370)[170:], "light.stairs")


@pytest.mark.parametrize("protocol", PORTS)
async def test_only_the_chosen_protocol_and_address_are_open(sender, protocol):
    await sender.start(protocol=protocol)
    for name, port in PORTS.items():
        with socket.socket(type=socket.SOCK_DGRAM) as other:
            if name == protocol:
                with pytest.raises(OSError, match="in use"):
                    other.bind((sender.address, port))
                other.bind((OTHER_ADDRESS, port))
            else:
                other.bind((sender.address, port))


@pytest.mark.parametrize("protocol", PORTS)
async def test_timeout(rig, sender, protocol):
    await sender.start({"ddp_timeout": 0.2}, protocol)
    sender.send(FIRST[protocol]([GREEN[:3]] * 10))
    await until(lambda: sender.counts["frames"])
    await until(lambda: not rig.entry.runtime_data.stream.is_live)
    assert await rig.wire_after(1) == [BLUE] * 10


async def test_one_busy_port_leaves_the_others_working(rig, sender):
    with socket.socket(type=socket.SOCK_DGRAM) as other:
        other.bind((sender.address, 5568))
        await sender.start({"sacn_input": True}, "artnet")
        assert await sender.show(art_dmx(1, [RED[:3]] * 10)) == [RED] * 10
        assert "port 5568 is in use" in rig.issues()["port_in_use"]


async def test_strips_cannot_take_a_shared_port_from_one_another(rig, hass, sender):
    await sender.start(protocol="sacn")
    everywhere = Endpoint(sacn.PROTOCOL, "0.0.0.0", 5568)
    with (
        patch("socket.socket.bind", side_effect=AssertionError),
        pytest.raises(OutputError, match="port_in_use"),
    ):
        async_get_listener(hass).check([everywhere], None)


MISFITS = {
    "start channel": (
        "ddp",
        {},
        [ddp(ramp(480), 0x40, 0, 900), ddp(ramp(9), 0x41, 0, 2340)],
        "set **DDP start channel** to **901**",
    ),
    "start channel too high": (
        "ddp",
        {"ddp_start_channel": 31},
        [ddp(ramp(10))],
        "set **DDP start channel** to **1**",
    ),
    "E1.31 universe": (
        "sacn",
        {},
        universes(e131, ramp(400), first=12),
        "set **First universe** to **12**",
    ),
    "Art-Net universe": (
        "artnet",
        {},
        [art_dmx(0, ramp(10))],
        "Art-Net data from `127.0.0.1` starts at universe 0",
    ),
    **{
        f"{protocol} sender": (
            protocol,
            {"ddp_senders": ["127.0.0.2"]},
            [make(ramp(10))],
            "add `127.0.0.1` to **Allowed senders**",
        )
        for protocol, make in FIRST.items()
    },
    "another protocol": (
        "sacn",
        {},
        [art_dmx(1, ramp(99))] * 9,
        "Set the sender to E1.31",
    ),
    "preview": ("sacn", {}, [e131(1, ramp(9), previewData=True)] * 9, "preview"),
}


@pytest.mark.parametrize("case", MISFITS)
async def test_repairs_say_what_would_fit(rig, sender, case):
    protocol, options, packets, advice = MISFITS[case]
    await sender.start(options, protocol)
    async with asyncio.timeout(20):
        while not any(advice in text for text in rig.issues().values()):
            sender.send(*packets)
            await asyncio.sleep(0.01)
    assert (len(rig.issues()), await rig.wire()) == (1, [BLUE] * 10)


async def test_issue_goes_when_a_frame_fits(rig, sender):
    await sender.start()
    sender.send(ddp(ramp(10), offset=300))
    await until(rig.issues)
    await sender.show(ddp(ramp(10)))
    await until(lambda: not rig.issues())


async def test_packets_for_one_strip_are_no_issue_for_another(rig, sender):
    await sender.start()
    await sender.start({"ddp_start_channel": 301}, name="Stairs", output="virtual")
    await sender.show(ddp(ramp(10)))
    sender.send(ddp(ramp(10), offset=900))
    await until(rig.issues)
    (text,) = rig.issues().values()
    assert "Stairs" in text
    assert "**901**" in text


@pytest.fixture
def console(sender):
    """Yield a socket on Art-Net's port of another address."""
    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.bind((OTHER_ADDRESS, 6454))
        udp.settimeout(20)
        yield udp


async def poll(hass, sender, console, packet, count):
    console.sendto(packet, (sender.address, 6454))
    return [await hass.async_add_executor_job(console.recv, 999) for _ in range(count)]


async def test_poll_is_answered_for_each_universe(rig, hass, sender, console):
    await sender.start({"input_universe": 0x12FF}, "artnet", pixel_count=171)
    await sender.start({"input_universe": 5}, "artnet", "Stairs", output="virtual")
    replies = await poll(hass, sender, console, ART_POLL, 3)
    address = socket.inet_aton(sender.address)
    for reply in replies:
        assert len(reply) == 239
        assert reply[:16] == b"Art-Net\0\x00\x21" + address + b"\x36\x19"
        assert reply[172:178] == b"\x00\x01\x80\x00\x00\x00"  # One port, an output.
        assert (reply[207:211], reply[212] & 0x08) == (address, 0x08)
    names = [b"Desk", b"Desk", b"Stairs"]
    assert [r[26:44] for r in replies] == [name.ljust(18, b"\0") for name in names]
    # Net, sub-net, universe and bind index.
    assert [(r[18], r[19], r[190], r[211]) for r in replies] == [
        (0x12, 0xF, 0xF, 1),
        (0x13, 0, 0, 2),
        (0, 0, 5, 3),
    ]

    await sender.show(art_dmx(0x1300, ramp(1)))
    targeted = ART_POLL[:12] + b"\x20\x00\x20\x00\x13\x00"
    (reply,) = await poll(hass, sender, console, targeted, 1)
    assert (reply[211], reply[182]) == (2, 0x80)


@pytest.mark.parametrize(("senders", "most"), [([], 4), (["127.0.0.1"], 0)])
async def test_polls_are_answered_sparingly(sender, console, senders, most):
    await sender.start({"ddp_senders": senders}, "artnet")
    clock = asyncio.get_running_loop().time
    began = clock()
    for _ in range(50):
        console.sendto(ART_POLL, (sender.address, 6454))
    await sender.show(art_dmx(1, ramp(10)))
    seconds = int(clock() - began) + 1
    console.setblocking(False)
    replies = 0
    with pytest.raises(BlockingIOError):  # noqa: PT012
        while console.recv(999):
            replies += 1
    assert most <= replies <= most * seconds


@pytest.mark.parametrize("protocol", PORTS)
async def test_flood_costs_bounded_memory_and_lets_commands_through(
    rig, hass, sender, protocol
):
    await sender.start(protocol=protocol, pixel_count=480)
    flood = {
        "ddp": lambda n: [ddp([(n, 0, 0)] * 480)],
        "sacn": lambda n: universes(e131, [(n, 0, 0)] * 480, n, source=n, priority=n),
        "artnet": lambda n: universes(art_dmx, [(n, 0, 0)] * 480),
    }[protocol]
    packets = [each for n in range(100) for each in flood(n)]
    is_answered = threading.Event()

    def send():
        sent = 0
        while sent < 12e6 or not is_answered.is_set():
            sender.send(*packets)
            sent += sum(map(len, packets))

    tracemalloc.start()
    sending = hass.async_add_executor_job(send)
    try:
        await until(lambda: sender.counts["frames"] > 1)
        await rig.off()
        assert await rig.pixels() == [DARK] * 480
    finally:
        is_answered.set()
        await sending
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert peak < 2e6
    assert await rig.wire() == [DARK] * 480
