"""Measure everything, and print each figure beside its target."""

import cProfile
from functools import partial
import json
import logging
from pathlib import Path
import platform
import pstats
import re
import subprocess
import sys

from custom_components.sk68xx.effects import EFFECTS

from . import calls, formulas, panels, pipeline, shapes, streams
from .live import driver
from .rows import Row, at_most
from .sound import scores
from .timing import costs

_FADING = "16 segments with different effects, all fading in brightness"
_CROSSFADING = "The same, each fading from another effect"
_CASES = {
    **{name: partial(pipeline.effect, name) for name in EFFECTS},
    **{str(count): partial(pipeline.effect, "Rainbow", count) for count in (800, 8192)},
    "fade": partial(pipeline.color_change, "fade"),
    "wipe": partial(pipeline.color_change, "wipe_forward"),
    "indicators": pipeline.indicators,
    _FADING: partial(pipeline.segments, between_effects=False),
    _CROSSFADING: partial(pipeline.segments, between_effects=True),
}


def _against_peers(peers: dict[str, float], ours: float) -> list[Row]:
    targets = {"adafruit": 50, "rpi5-ws2812": 20, "rpi_ws281x": 1}
    return [("Rainbow on 1,024 RGB pixels", f"{ours:.1f} µs a frame", "", None)] + [
        (
            f"Against {name}",
            f"{theirs / ours:.1f} times less ({theirs:,.0f} µs)",
            f"{targets[name]} or more" if name in targets else "",
            theirs / ours >= targets[name] if name in targets else None,
        )
        for name, theirs in peers.items()
    ]


def _profile(name: str) -> None:
    make_frame = _CASES[name]()
    with cProfile.Profile() as profile:
        for frame in range(1000):
            make_frame(frame / 60)
    print(f"Profile of: {name}")
    pstats.Stats(profile).strip_dirs().sort_stats("tottime").print_stats(10)


def _dearest(ours: dict[str, float], *, follows_sound: bool) -> str:
    names = (n for n, each in EFFECTS.items() if each.follows_sound == follows_sound)
    return max(names, key=ours.__getitem__)


def _against_rainbow(ours: dict[str, float]) -> list[Row]:
    slowest = max(EFFECTS, key=ours.__getitem__)
    rows: list[Row] = []
    for name, most in ((slowest, 5), (_FADING, 30)):
        ratio = ours[name] / ours["Rainbow"]
        label = f"The slowest effect, {name}" if name == slowest else name
        rows.append(
            (label, f"{ratio:.1f} times Rainbow", f"{most} or less", ratio <= most)
        )
        if ratio > most:
            _profile(name)
    # Twice the effects run.
    return [
        *rows,
        at_most(_CROSSFADING, ours[_CROSSFADING] / ours[_FADING], 2.5, "the row above"),
    ]


def _scaling(ours: dict[str, float]) -> list[Row]:
    linear = 8192 / 800
    memory = pipeline.peak_bytes(8192) / pipeline.peak_bytes(800)
    return [
        (
            f"8,192 pixels against 800: {name}",
            f"{ratio:.1f} times",
            f"{linear} or less",
            ratio <= linear,
        )
        for name, ratio in (("time", ours["8192"] / ours["800"]), ("memory", memory))
    ]


def _extras(ours: dict[str, float]) -> list[Row]:
    return [
        at_most("A wipe", ours["wipe"] / ours["fade"], 2, "a fade"),
        at_most(
            "Rainbow with 64 steady indicators",
            ours["indicators"] / ours["Rainbow"],
            1.25,
            "Rainbow",
        ),
    ]


def main() -> int:
    """Print a Markdown table, and return 1 if a target is missed."""
    logging.disable(logging.WARNING)
    peers = json.loads(subprocess.check_output([sys.argv[1], "-m", "benchmarks.peers"]))
    ours = costs(_CASES)
    rows = (
        driver.rows(
            sys.argv[2],
            _dearest(ours, follows_sound=False),
            _dearest(ours, follows_sound=True),
        )
        + _against_peers(peers, ours["Rainbow"])
        + _against_rainbow(ours)
        + _scaling(ours)
        + _extras(ours)
        + panels.rows()
        + shapes.rows()
        + formulas.rows()
        + calls.rows()
        + streams.rows()
        + scores.rows(sys.argv[1])
    )

    cpu = re.search(r"(?:model name|Model)\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(
        f"{cpu[1] if cpu else platform.machine()}, Python {platform.python_version()}\n"
    )
    print("| Measure | Figure | Target | Met |\n|---|---|---|---|")
    verdicts = {True: "yes", False: "**no**", None: ""}
    for *cells, is_met in rows:
        print("|", " | ".join([*cells, verdicts[is_met]]), "|")
    return any(is_met is False for *_, is_met in rows)


sys.exit(main())
