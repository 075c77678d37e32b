"""Packets as show programs make them at their defaults, after each one's source.

A builder takes a frame's bytes and its number, from 0, and returns its datagrams.
"""

import struct

from .streams import art_dmx, ddp, e131, e131_sync


def _parts(data, size, first=0, pad_to=0):
    """Return each universe's number and channels."""
    return [
        (first + start // size, data[start : start + size].ljust(pad_to, b"\0"))
        for start in range(0, len(data), size)
    ]


def _short_e131(universe, data, sequence):
    """Return a packet that ends with its data, which the sacn package cannot make."""
    packet = bytearray(e131(universe, [data], sequence)[: 126 + len(data)])
    for layer in (16, 38, 115):
        struct.pack_into(">H", packet, layer, 0x7000 | len(packet) - layer)
    struct.pack_into(">H", packet, 123, 1 + len(data))
    return bytes(packet)


def hyperion_e131(data, number):
    """Fill all 512 channels, so that a pixel straddles two universes."""
    return [_short_e131(*part, (number + 1) % 256) for part in _parts(data, 512, 1)]


def hyperion_artnet(data, number):
    """Fill all 512 channels, and round Length up to even without padding the data."""
    packets = []
    for universe, part in _parts(data, 512, 1):
        header = art_dmx(universe, [part + bytes(len(part) % 2)], (number + 1) % 256)
        packets.append(header[:18] + part)
    return packets


def falcon_player_e131(data, number):
    """Send whole universes of 512 channels."""
    parts = _parts(data, 512, 1, pad_to=512)
    return [e131(universe, [part], (number + 1) % 256) for universe, part in parts]


def xlights_e131(data, number):
    """Send universes of 510 channels."""
    return [_short_e131(*part, number % 256) for part in _parts(data, 510, 1, 510)]


def ledfx_e131(data, number):
    """Pad 510 channels to 512, and end each frame with a sync on universe 63999."""
    return [
        *(
            e131(universe, [part], number % 256, sync_universe=63999)
            for universe, part in _parts(data, 510, 1)
        ),
        e131_sync(63999),
    ]


def ledfx_artnet(data, number):
    """Send 510 channels from universe 0, with one counter for all packets."""
    parts = _parts(data, 510, pad_to=510)
    return [
        art_dmx(universe, [part], (number * len(parts) + universe) % 256)
        for universe, part in parts
    ]


def qlc_artnet(data, number):
    """Pad to 512 channels from universe 0. A fixture cannot straddle two."""
    parts = _parts(data, 510, pad_to=512)
    return [art_dmx(universe, [part], number % 255 + 1) for universe, part in parts]


def wled_artnet(ddp_packets=0):
    """Send from universe 0, with a counter that a DDP output also moves and wraps."""

    def build(data, number):
        counter = 0
        for _ in range(number + 1):
            for _ in range(ddp_packets):
                counter = 1 if counter > 15 else counter + 1
            counter = (counter + 1) % 256
        return [
            art_dmx(universe, [part], counter) for universe, part in _parts(data, 510)
        ]

    return build


def typed_ddp(kind):
    """Send up to 1,440 channels a packet, and push with the last."""

    def build(data, _number):
        parts = _parts(data, 1440)
        return [
            ddp([part], 0x40 | (index == len(parts) - 1), kind, 1440 * index)
            for index, part in parts
        ]

    return build
