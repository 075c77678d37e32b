"""What it costs to take in a streamed frame, from the socket to the assembled pixels."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from queue import SimpleQueue
import socket
from statistics import median
import time

from custom_components.sk68xx.protocol import artnet, ddp, sacn
from custom_components.sk68xx.protocol.packets import StreamProtocol
from custom_components.sk68xx.streams.listener import Endpoint, Listener
from custom_components.sk68xx.streams.receiver import StreamReceiver
from custom_components.sk68xx.streams.settings import StreamSettings
from scripts.tools.server import free_port

_PIXELS = 8192
_ROUNDS = 5
_FRAMES = 100
_MOST = 4
_FRAME = bytes(range(256)) * (3 * _PIXELS // 256)
_PACKETS: dict[StreamProtocol, Callable[[int], list[bytes]]] = {
    ddp.PROTOCOL: partial(ddp.split, _FRAME, 3),
    sacn.PROTOCOL: partial(sacn.split, _FRAME, 3, 1, source=bytes(16)),
    artnet.PROTOCOL: partial(artnet.split, _FRAME, 3, 1),
}


def _microseconds(protocol: StreamProtocol) -> float:
    """Return the median CPU time of the listener's thread from one frame to the next."""
    stamps: SimpleQueue[int] = SimpleQueue()
    receiver = StreamReceiver(
        StreamSettings("Bench", _PIXELS, 3),
        lambda _: stamps.put(time.thread_time_ns()),
        lambda _: None,
    )
    listener, address = Listener(), ("127.0.0.1", free_port(socket.SOCK_DGRAM))
    listener.attach(receiver, Endpoint(protocol, *address))
    times = []
    try:
        with socket.socket(type=socket.SOCK_DGRAM) as udp:
            udp.bind(("127.0.0.1", 0))
            for frame in range(_FRAMES):
                for packet in _PACKETS[protocol](frame):
                    udp.sendto(packet, address)
                times.append(stamps.get(timeout=5))
    finally:
        listener.detach(receiver)
    return median(after - before for before, after in pairwise(times)) / 1000


def rows() -> list[tuple[str, str, str, bool | None]]:
    """Return DDP's cost, and that of the other protocols against it."""
    rounds = [{each: _microseconds(each) for each in _PACKETS} for _ in range(_ROUNDS)]
    costs = {each.name: min(found[each] for found in rounds) for each in _PACKETS}
    base = costs.pop(ddp.PROTOCOL.name)
    return [
        ("Taking in 8,192 RGB pixels by DDP", f"{base:.0f} µs a frame", "", None)
    ] + [
        (
            f"The same by {name}",
            f"{cost / base:.1f} times DDP",
            f"{_MOST} or less",
            cost / base <= _MOST,
        )
        for name, cost in costs.items()
    ]
