"""The rules of E1.31 and Art-Net, packet by packet and on a clock that the test moves."""

from math import inf

from hypothesis import given, settings, strategies as st
import pytest

from custom_components.sk68xx.protocol import artnet, ddp as ddp_protocol, sacn
from custom_components.sk68xx.protocol.packets import PacketError, Pixels, Poll
from custom_components.sk68xx.streams.receiver import StreamReceiver
from custom_components.sk68xx.streams.settings import StreamSettings
from tests.helpers.streams import (
    ART_POLL,
    ART_SYNC,
    art_dmx,
    ddp,
    e131,
    e131_sync,
    universes,
)

DDP, SACN, ARTNET = ddp_protocol.PROTOCOL, sacn.PROTOCOL, artnet.PROTOCOL
MAKERS = {SACN: e131, ARTNET: art_dmx}
BY_UNIVERSE = pytest.mark.parametrize("protocol", MAKERS, ids=lambda each: each.name)
END = None


class Stage:
    """A strip of three universes. A frame is noted as the red level in each of them."""

    def __init__(self, protocol, pixel_count=400, die_count=3, **fields):
        self.protocol, self.now = protocol, 0
        self.frames, self.misfits = [], []
        self.receiver = StreamReceiver(
            StreamSettings("Desk", pixel_count, die_count, **{"timeout": 60} | fields),
            self.frames.append,
            self.misfits.append,
        )

    def frame(self, level, sequence=None, **fields):
        sequence = level if sequence is None else sequence
        return universes(
            MAKERS[self.protocol], [(level, 0, 0)] * 400, sequence, **fields
        )

    def feed(self, datagram, sender):
        protocol, receiver = self.protocol, self.receiver
        try:
            packet = protocol.parse(datagram)
        except PacketError as error:
            receiver.note_error(protocol, error, sender, self.now)
            return
        if isinstance(packet, Poll) or receiver.take(
            protocol, packet, sender, self.now
        ):
            return
        if isinstance(packet, Pixels):
            receiver.note_unused(protocol, packet, sender, self.now)

    def play(self, *datagrams, after=0, sender="192.0.2.1"):
        """Return the frames that a wait and then some packets bring."""
        self.frames.clear()
        self.now += after
        self.receiver.advance(self.now)
        for datagram in datagrams:
            self.feed(datagram, sender)
            self.receiver.advance(self.now)
        return [f if f is END else tuple(f[0, ::170].tolist()) for f in self.frames]


def whole(*levels):
    return [(level,) * 3 for level in levels]


@BY_UNIVERSE
def test_frame_waits_for_all_its_universes_in_any_order(protocol):
    stage = Stage(protocol)
    for level, order in enumerate([(0, 1, 2), (2, 1, 0), (1, 2, 0)], 1):
        *first, last = (stage.frame(level)[index] for index in order)
        assert stage.play(*first) == stage.play(after=0.04) == []
        assert stage.play(last) == whole(level)


@BY_UNIVERSE
@pytest.mark.parametrize("lost", range(3))
def test_frame_with_a_lost_universe_is_skipped(protocol, lost):
    stage = Stage(protocol)
    torn = stage.frame(2)
    del torn[lost]
    assert stage.play(*stage.frame(1), *torn) == whole(1)
    assert stage.play(*stage.frame(3), *stage.frame(4), after=0.05) == whole(3, 4)


@BY_UNIVERSE
def test_stream_that_is_joined_in_the_middle_of_a_frame(protocol):
    stage = Stage(protocol)
    assert stage.play(*stage.frame(1)[1:], *stage.frame(2)) == whole(2)


@BY_UNIVERSE
def test_sender_of_only_what_has_changed(protocol):
    stage = Stage(protocol)
    stage.play(*stage.frame(1))
    changes = [stage.frame(level)[1] for level in (2, 3, 4)]
    assert stage.play(*changes) + stage.play(after=0.06) == [(1, 3, 1), (1, 4, 1)]
    stage.play(stage.frame(5)[2])
    assert stage.play(after=0.06) == [(1, 4, 5)]


@BY_UNIVERSE
def test_steady_loss_does_not_freeze_the_strip(protocol):
    stage = Stage(protocol)
    stage.play(*stage.frame(1))
    lossy = [
        p for n in range(2, 7) for p in stage.frame(n)[1 + n % 2 :: -1 - n % 2][::-1]
    ]
    assert stage.play(*lossy) + stage.play(after=0.06) == [(6, 6, 5)]


@BY_UNIVERSE
@pytest.mark.parametrize(
    ("last", "then", "is_shown"),
    [
        (100, 101, True),
        (100, 100, False),
        (100, 81, False),
        (100, 80, True),
        (255, 1, True),
        (2, 250, False),
    ],
)
def test_sequence_numbers(protocol, last, then, is_shown):
    """E1.31, 6.7.2: a difference above -20 and up to 0 is out of sequence."""
    stage = Stage(protocol)
    stage.play(*stage.frame(1, last))
    assert stage.play(*stage.frame(2, then)) == whole(2) * is_shown
    assert stage.play(*stage.frame(3, then), after=2.6) == whole(3)


def test_art_net_sequence_0_is_none():
    stage = Stage(ARTNET)
    packets = *stage.frame(1, 5), *stage.frame(2, 0), *stage.frame(3, 0)
    assert stage.play(*packets) == whole(1, 2, 3)


def test_highest_priority_wins_until_it_is_lost():
    stage = Stage(SACN)
    assert stage.play(*stage.frame(1)) == whole(1)
    assert stage.play(*stage.frame(2, source=2)) == []
    assert stage.play(*stage.frame(3, 0, source=2, priority=101)) == whole(3)
    assert stage.play(*stage.frame(4), after=2.4) == []
    assert stage.play(*stage.frame(5), after=0.2) == whole(5)


def test_priority_is_by_universe():
    stage = Stage(SACN)
    stage.play(*stage.frame(1))
    first, second, third = stage.frame(2)
    override = stage.frame(9, source=2, priority=200)[1]
    assert stage.play(first, override, second, third) == [(2, 9, 2)]


def test_terminated_stream_ends_at_once_and_its_data_is_ignored():
    stage = Stage(SACN)
    stage.play(*stage.frame(1))
    assert stage.play(*stage.frame(2, source=2, streamTerminated=True)) == []
    *first, last = stage.frame(2, streamTerminated=True)
    assert stage.play(*first) == []
    assert stage.play(last, *stage.frame(3, streamTerminated=True)) == [END]
    assert stage.play(*stage.frame(4, 0)) == whole(4)


def test_backup_follows_a_terminated_source_without_a_gap():
    stage = Stage(SACN)
    stage.play(*stage.frame(1), *stage.frame(1, source=2, priority=50))
    assert stage.play(*stage.frame(2, streamTerminated=True)) == []
    assert stage.play(*stage.frame(3, source=2, priority=50)) == whole(3)


@pytest.mark.parametrize("fields", [{"previewData": True}, {"dmxStartCode": 0xDD}])
def test_what_is_not_live_levels_is_not_shown(fields):
    stage = Stage(SACN)
    assert stage.play(*stage.frame(1, priority=200, **fields)) == []
    assert stage.play(*stage.frame(2, source=2)) == whole(2)


@pytest.mark.parametrize("is_forced", [False, True])
def test_e131_synchronisation(is_forced):
    stage = Stage(SACN)
    fields = {"sync_universe": 7, "forceSync": is_forced}
    assert stage.play(*stage.frame(1, **fields), e131_sync(7)) == whole(1)
    assert stage.receiver.universes(SACN) == {1, 2, 3, 7}
    assert stage.play(*stage.frame(2, **fields), e131_sync(8), e131_sync(7, 2)) == []
    assert stage.play(after=1) == []
    assert stage.play(e131_sync(7)) == whole(2)
    assert stage.play(*stage.frame(3, **fields), after=2.6) == whole(3)
    assert stage.play(*stage.frame(4))[-1:] == whole(4)


def test_art_sync_holds_for_four_seconds_and_only_from_the_sender():
    stage = Stage(ARTNET)
    assert stage.play(*stage.frame(1), ART_SYNC, *stage.frame(2)) == whole(1)
    assert stage.play(ART_SYNC, sender="192.0.2.2") == []
    assert stage.play(ART_SYNC) == whole(2)
    assert stage.play(*stage.frame(3), after=3.9) == []
    assert stage.play(*stage.frame(4), after=0.2)[-1:] == whole(4)


def test_first_art_net_sender_keeps_the_strip():
    stage = Stage(ARTNET)
    stage.play(*stage.frame(1))
    assert stage.play(*stage.frame(2), sender="192.0.2.2") == []
    assert stage.play(*stage.frame(3), sender="192.0.2.2", after=2.6) == whole(3)


def test_first_protocol_keeps_the_strip():
    stage = Stage(SACN)
    stage.play(*stage.frame(1))
    stage.protocol = DDP
    assert stage.play(ddp([(2, 0, 0)] * 400), after=2.4) == []
    assert stage.play(ddp([(3, 0, 0)] * 400), after=0.2) == whole(3)
    assert (stage.play(after=59), stage.play(after=2)) == ([], [END])


def test_push_for_another_strip_from_another_sender_is_not_heeded():
    stage = Stage(DDP)
    stage.play(ddp([(1, 0, 0)] * 200, 0x40))
    assert stage.play(ddp([(9, 0, 0)], offset=3000), sender="192.0.2.2") == []
    assert stage.play(ddp([(1, 0, 0)] * 200, 0x40, offset=600)) == whole(1)


def test_only_a_stream_that_misses_the_strip_is_reported():
    stage = Stage(ARTNET)
    poll_reply = b"Art-Net\0\x00\x21" + bytes(229)
    stage.play(b"scan", ART_SYNC, *[poll_reply] * 9)
    stage.play(
        art_dmx(9, [(1, 2, 3)]), *stage.frame(1), art_dmx(9, [(1, 2, 3)]), after=2
    )
    stage.play(after=2)
    assert stage.misfits == []
    stage.play(b"scan", art_dmx(9, [(1, 2, 3)]), art_dmx(8, [(1, 2, 3)]), after=2)
    stage.play(after=2)
    assert [each.value for each in stage.misfits] == [8]


def test_ddp_sender_that_stops_pushing_runs_on():
    stage = Stage(DDP)
    assert stage.play(ddp([(1, 0, 0)] * 400), ddp([(2, 0, 0)] * 400, 0x40)) == whole(1)
    assert stage.play(ddp([(3, 0, 0)] * 400, 0x40), after=2.6) == whole(2, 3)


def test_still_picture_is_no_reason_to_report_the_universes_of_others():
    stage = Stage(ARTNET, timeout=2.5)
    for second in range(13):
        own = stage.frame(1, 0) if second % 4 == 0 else []
        assert END not in stage.play(*own, art_dmx(9, [(1, 2, 3)]), after=1)
    assert stage.misfits == []


@pytest.mark.parametrize(
    ("setting", "sent", "fitting"),
    [(510, 510, []), (510, 512, [512]), (512, 512, []), (512, 510, [510])],
)
def test_wrong_size_is_reported_also_where_the_last_channels_are_dark(
    setting, sent, fitting
):
    stage, blue = Stage(ARTNET, 301, universe_size=setting), bytes([0, 0, 9] * 301)
    stage.play(art_dmx(1, [blue[:sent]]), art_dmx(2, [blue[sent:]]))
    assert [each.value for each in stage.misfits] == fitting


def test_noise_from_a_refused_sender_is_only_counted():
    stage = Stage(SACN, senders=("192.0.2.9",))
    stage.play(*[b"noise"] * 9)
    stage.play(after=2)
    assert (stage.receiver.counts, stage.misfits) == ({"unknown_sender": 9}, [])


def changed(packet, offset, data):
    return packet[:offset] + data + packet[offset + len(data) :]


_E131, _ART = e131(1, [(1, 2, 3)]), art_dmx(1, [(1, 2, 3)])


@pytest.mark.parametrize(
    ("protocol", "packet", "cause"),
    [
        (SACN, _E131[:-1], "short"),
        (SACN, _E131[:125], "short"),
        (SACN, e131_sync(1)[:-1], "short"),
        (SACN, changed(_E131, 123, b"\0\0"), "short"),
        (SACN, changed(_E131, 123, b"\2\2") + b"\0", "oversized"),
        (SACN, changed(_E131, 4, b"B"), "unsupported"),
        (SACN, changed(_E131, 21, b"\3"), "unsupported"),
        (SACN, changed(_E131, 108, b"\xc9"), "unsupported"),
        (SACN, changed(_E131, 113, b"\0\0"), "unsupported"),
        (SACN, changed(_E131, 113, (64000).to_bytes(2)), "unsupported"),
        (SACN, changed(_E131, 118, b"\xa2"), "unsupported"),
        (SACN, changed(e131_sync(1), 43, b"\2"), "unsupported"),
        (ARTNET, _ART[:-1], "short"),
        (ARTNET, _ART[:17], "short"),
        (ARTNET, changed(_ART, 16, b"\2\1") + bytes(600), "oversized"),
        (ARTNET, changed(_ART, 11, b"\x0d"), "unsupported"),
        (ARTNET, changed(_ART, 15, b"\x80"), "unsupported"),
        (ARTNET, changed(_ART, 0, b"B"), "unsupported"),
        (DDP, ddp([(1, 2, 3)], flags=0x81), "unsupported"),
        (DDP, ddp([(1, 2, 3)], kind=0x0C), "unsupported"),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_bad_packets(protocol, packet, cause):
    with pytest.raises(PacketError, match=cause):
        protocol.parse(packet)


_BODIES = st.binary(max_size=50).map(lambda body: [body])
_SMALL = st.integers(1, 4)
_SOUND = {
    DDP: st.builds(
        ddp,
        _BODIES,
        st.sampled_from([0x40, 0x41, 0x51]) | st.integers(0, 255),
        st.sampled_from([0, 1, 0x0B, 0x1B]),
        st.integers(0, 850) | st.integers(0, 2**32 - 1),
    ),
    SACN: st.builds(e131_sync, _SMALL, _SMALL)
    | st.builds(
        e131,
        _SMALL,
        _BODIES,
        st.integers(0, 255),
        _SMALL,
        priority=_SMALL,
        sync_universe=st.integers(0, 2),
        streamTerminated=st.booleans(),
        forceSync=st.booleans(),
    ),
    ARTNET: st.sampled_from([ART_SYNC, ART_POLL])
    | st.builds(art_dmx, _SMALL, _BODIES, st.integers(0, 255)),
}
_EVENTS = st.one_of(
    st.tuples(
        st.just(protocol),
        sound
        | st.binary(max_size=140)
        | st.builds(changed, sound, st.integers(0, 126), st.binary(max_size=3))
        | st.builds(lambda packet, size: packet[:size], sound, st.integers(0, 130)),
        st.sampled_from([0, 0.1, 3]),
    )
    for protocol, sound in _SOUND.items()
)


@settings(max_examples=400)
@given(
    st.lists(_EVENTS, max_size=8),
    st.sampled_from([10, 200]),
    st.sampled_from([3, 4]),
    st.sampled_from([None, 3, 4]),
    st.sampled_from([1, 8]),
)
def test_fuzzed_packets_give_whole_frames_or_none(events, count, dies, channels, start):
    stage = Stage(DDP, count, dies, channels=channels, start_channel=start)
    for stage.protocol, datagram, wait in events:
        stage.play(datagram, after=wait)
        assert all(
            f is END or f.shape in ((3, count), (4, count)) for f in stage.frames
        )
    assert stage.receiver.advance(stage.now + 61) == inf


@BY_UNIVERSE
@given(losses=st.lists(st.sets(st.integers(0, 2)), min_size=1, max_size=12))
def test_no_frame_tears_when_packets_are_lost(protocol, losses):
    stage = Stage(protocol)
    packets = stage.frame(1)
    for index, lost in enumerate(losses, 1):
        packets += [p for n, p in enumerate(stage.frame(2 * index)) if n not in lost]
        packets += stage.frame(2 * index + 1)
    shown = stage.play(*packets)
    assert all(len(set(frame)) == 1 for frame in shown)
    assert len(shown) == 1 + len(losses) + losses.count(set())
