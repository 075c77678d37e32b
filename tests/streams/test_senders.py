"""A sender at its defaults shows rightly, or Repairs names the setting to change."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, field
import socket
from unittest.mock import patch

import pytest

from custom_components.sk68xx.protocol import artnet
from custom_components.sk68xx.streams.receiver import StreamReceiver
from custom_components.sk68xx.streams.settings import StreamSettings
from tests.helpers import senders
from tests.helpers.rig import until
from tests.helpers.streams import flat, ramp

COUNT = 301
ALL_512 = {"input_universe_size": 512}
FROM_0 = {"artnet_universe": 0}


@dataclass
class Program:
    protocol: str
    build: Callable[[bytes, int], list[bytes]]
    needs: dict = field(default_factory=dict)
    dies: int = 3

    def picture(self, number=0):
        """Return pixels that differ from each other, and from the frame before."""
        return ramp(COUNT + number, self.dies)[number:]

    def packets(self, number=0):
        return self.build(flat(self.picture(number)), number)

    async def start(self, sender, options=None):
        await sender.start(
            self.needs if options is None else options,
            self.protocol,
            output="virtual",
            chip={3: "sk6812", 4: "sk6812_rgbw"}[self.dies],
            pixel_count=COUNT,
        )


SENDERS = {
    "Falcon Player, E1.31": Program("sacn", senders.falcon_player_e131, ALL_512),
    "Hyperion, E1.31": Program("sacn", senders.hyperion_e131, ALL_512),
    "Hyperion, Art-Net": Program("artnet", senders.hyperion_artnet, ALL_512),
    "LedFx, DDP": Program("ddp", senders.typed_ddp(0x0B)),
    "LedFx, E1.31": Program("sacn", senders.ledfx_e131),
    "LedFx, Art-Net": Program("artnet", senders.ledfx_artnet, FROM_0),
    "QLC+, Art-Net": Program("artnet", senders.qlc_artnet, FROM_0),
    "WLED, Art-Net": Program("artnet", senders.wled_artnet(), FROM_0),
    "WLED, Art-Net beside DDP": Program("artnet", senders.wled_artnet(1), FROM_0),
    "WLED, Art-Net beside long DDP": Program("artnet", senders.wled_artnet(2), FROM_0),
    "xLights, DDP": Program("ddp", senders.typed_ddp(0x00)),
    "xLights, E1.31": Program("sacn", senders.xlights_e131),
    "DDP type 0x0A": Program("ddp", senders.typed_ddp(0x0A)),
    "DDP type 0x1A": Program("ddp", senders.typed_ddp(0x1A), dies=4),
}


@pytest.fixture(autouse=True)
def quick_reports():
    with patch("custom_components.sk68xx.streams.misfits.WATCH_SECONDS", 0.1):
        yield


async def play(sender, program, numbers):
    """Send frames, each once the one before has shown."""
    for number in numbers:
        sender.send(*program.packets(number))
        await sender.until_shown(program.picture(number))


@pytest.mark.parametrize("name", SENDERS)
async def test_every_frame_shows_and_repairs_stay_quiet(rig, sender, name):
    program = SENDERS[name]
    await program.start(sender)
    await play(sender, program, range(20))
    await asyncio.sleep(0.15)
    await play(sender, program, [20])
    assert sender.counts == {"frames": 21}
    assert not rig.issues()


@pytest.mark.parametrize("name", [name for name in SENDERS if SENDERS[name].needs])
async def test_repairs_name_the_one_setting(rig, sender, name):
    program = SENDERS[name]
    await program.start(sender, {})
    for number in range(1000):
        sender.send(*program.packets(number))
        await asyncio.sleep(0.01)
        if rig.issues():
            break
    (text,) = rig.issues().values()
    (option,) = program.needs
    assert option in text


async def test_artnet_from_0_beside_e131_from_1(rig, sender):
    program = SENDERS["LedFx, E1.31"]
    await program.start(sender, FROM_0 | {"artnet_input": True})
    await play(sender, program, [0])
    await rig.reload()
    sender.port = 6454
    await play(sender, SENDERS["LedFx, Art-Net"], [1])
    assert not rig.issues()


async def test_still_artnet_picture_holds_between_repeats(rig, sender):
    program = SENDERS["QLC+, Art-Net"]
    options = FROM_0 | {"artnet_input": True, "ddp_bind": sender.address}
    await rig.add(options=options, output="virtual", chip="sk6812", pixel_count=COUNT)
    await rig.on(rgb_color=(0, 0, 255))
    sender.port = 6454
    await play(sender, program, [0])
    await asyncio.sleep(4.1)  # Art-Net lets a sender rest for 4 s.
    rig.clock.seconds += 4.1
    assert rig.state("binary_sensor.desk_streaming") == "on"
    assert await rig.pixels() == program.picture()


@pytest.mark.parametrize("universe", [0, 1])
def test_flash_in_the_only_universe_that_is_sent(universe):
    """Give the receiver its times, since a real 150 ms would depend on the machine."""
    program, shown = SENDERS["QLC+, Art-Net"], []
    settings = StreamSettings("Desk", COUNT, 3, artnet_universe=0)
    receiver = StreamReceiver(settings, shown.append, lambda _: None)
    still, flash = program.picture(), program.picture()
    flash[170 * universe] = (255, 255, 255)
    changed = slice(universe, universe + 1)
    steps = [(0, still, slice(2)), (1, flash, changed), (1.15, still, changed)]
    for number, (now, pixels, sent) in enumerate(steps):
        for packet in program.build(flat(pixels), number)[sent]:
            receiver.take(artnet.PROTOCOL, artnet.parse(packet), "127.0.0.1", now)
        receiver.advance(now + 0.06)
        assert shown[-1].T.tobytes() == flat(pixels)


@pytest.mark.parametrize("name", ["WLED, Art-Net", "WLED, Art-Net beside DDP"])
@pytest.mark.parametrize("last", [5, 12])
async def test_late_packet_is_dropped(rig, sender, name, last):
    program = SENDERS[name]
    await program.start(sender)
    await play(sender, program, range(last + 1))
    sender.send(*program.packets(last - 1))
    await until(lambda: sender.counts["out_of_order"] == 2)
    assert await rig.pixels() == program.picture(last)
    await play(sender, program, [last + 1])


@pytest.mark.parametrize("universes", [8, 9, 16, 17, 48])
def test_counter_that_all_universes_share_is_never_late(universes):
    count = 170 * universes
    settings = StreamSettings("Desk", count, 3, artnet_universe=0)
    receiver = StreamReceiver(settings, lambda _: None, lambda _: None)
    for number in range(40):
        for packet in senders.ledfx_artnet(bytes(3 * count), number):
            receiver.take(artnet.PROTOCOL, artnet.parse(packet), "127.0.0.1", 0)
    assert receiver.counts == {"frames": 40}


async def test_e131_runs_on_when_sync_stops(sender):
    program = SENDERS["LedFx, E1.31"]
    await program.start(sender)
    await play(sender, program, range(3))
    for number in range(3, 250):
        sender.send(*program.packets(number)[:-1])
        await asyncio.sleep(0.03)
        if sender.counts["frames"] > 4:
            break
    await sender.until_shown(program.picture(number))


async def test_sender_on_this_machine_can_bind_the_e131_port(sender):
    program = SENDERS["LedFx, E1.31"]
    await program.start(sender)
    with socket.socket(type=socket.SOCK_DGRAM) as other:
        other.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        other.bind((sender.address, 5568))
    await play(sender, program, [0])
