"""Packets of Art-Net 4. A universe is what it calls a Port-Address."""

import struct

from .packets import (
    UNIVERSE_CHANNELS,
    OtherMessageError,
    PacketError,
    Pixels,
    Poll,
    StreamProtocol,
    Sync,
    by_universe,
    is_late,
)

MOST_POLL_REPLIES = 255

# Each kind of packet starts with the id and its opcode, low byte first.
_ID = b"Art-Net\x00"
_POLL, _POLL_REPLY = _ID + b"\x00\x20", _ID + b"\x00\x21"
_DMX, _SYNC = _ID + b"\x00\x50", _ID + b"\x00\x52"
_VERSION = 14
_SHORTEST = 14

_DMX_HEADER = struct.Struct(">10sHBxBBH")
_TARGETED_POLL = struct.Struct(">12xBxHH")
_REPLY = struct.Struct(">10s4s2s2xBBHxB2x18s64s64sHB3x4xB3x4xB3x13x4sBB26x")

_TARGETED = 0x20
# Every ArtDmx waits for the one ArtSync, so any address but 0 will do for it.
_SYNC_ADDRESS = 1
_SYNC_SECONDS = 4.0
# A still picture is repeated every 4 s.
_LONGEST_SILENCE = 5.0
# WLED's counter wraps here, or one later, while it sends DDP too.
_SHORT_COUNT = 16
_UNKNOWN_OEM = 0x00FF
_NORMAL_AND_SET_LOCALLY = 0xD0
_IS_OUTPUT = 0x80
_HAS_15_BIT_ADDRESSES = 0x08


def parse(datagram: bytes) -> Pixels | Sync | Poll:
    """Return what a datagram says, or raise PacketError."""
    if not datagram.startswith(_DMX):
        return _parse_other(datagram)
    if len(datagram) < _DMX_HEADER.size:
        raise PacketError("short")
    _, version, sequence, low, net, length = _DMX_HEADER.unpack_from(datagram)
    if version < _VERSION or net > 0x7F:
        raise PacketError("unsupported")
    if length > UNIVERSE_CHANNELS:
        raise PacketError("oversized")
    # The length should be even. xLights and WLED send odd ones, and Hyperion rounds
    # it up without padding the data.
    payload = datagram[_DMX_HEADER.size : _DMX_HEADER.size + length]
    if not length or len(payload) < length - (length % 2 == 0):
        raise PacketError("short")
    return Pixels(net << 8 | low, payload, sequence or None, _SYNC_ADDRESS)


def _parse_other(datagram: bytes) -> Sync | Poll:
    if len(datagram) < _SHORTEST:
        raise PacketError("short")
    if datagram.startswith(_SYNC):
        return Sync(_SYNC_ADDRESS, _SYNC_SECONDS)
    if datagram.startswith(_POLL):
        flags, top, bottom = _TARGETED_POLL.unpack_from(datagram + bytes(4))
        return Poll(range(bottom, top + 1) if flags & _TARGETED else PROTOCOL.universes)
    if datagram.startswith(_ID):
        raise OtherMessageError
    raise PacketError("unsupported")


def split(pixels: bytes, channels: int, first: int, frames_sent: int) -> list[bytes]:
    """Return the packets of one frame, and the ArtSync that shows it."""
    packets, sequence = [], frames_sent % 255 + 1
    for universe, data in by_universe(pixels, channels, first):
        net, low = divmod(universe, 256)
        even = data + bytes(len(data) % 2)
        header = _DMX_HEADER.pack(_DMX, _VERSION, sequence, low, net, len(even))
        packets.append(header + even)
    return [*packets, _SYNC + _VERSION.to_bytes(2) + bytes(2)]


def poll_reply(
    address: bytes, name: str, universe: int, index: int, *, is_live: bool
) -> bytes:
    """Return an ArtPollReply for one universe. `index` counts an address's from 1."""
    text = name.encode("ascii", "replace")
    return _REPLY.pack(
        _POLL_REPLY,
        address,
        PROTOCOL.port.to_bytes(2, "little"),
        universe >> 8,
        universe >> 4 & 0x0F,
        _UNKNOWN_OEM,
        _NORMAL_AND_SET_LOCALLY,
        text[:17],  # Both names must end in a null.
        text[:63],
        b"#0001 [0000] Ready",
        1,
        _IS_OUTPUT,
        _IS_OUTPUT if is_live else 0,
        universe & 0x0F,
        address,
        index,
        _HAS_15_BIT_ADDRESSES,
    )


def _is_late(last: int, sequence: int) -> bool:
    has_wrapped = last <= _SHORT_COUNT + 1 and last - sequence >= _SHORT_COUNT // 2
    return not has_wrapped and is_late(last, sequence)


PROTOCOL = StreamProtocol(
    "Art-Net",
    6454,
    parse,
    range(32768),
    is_late=_is_late,
    longest_silence=_LONGEST_SILENCE,
    shares_port=True,
)
