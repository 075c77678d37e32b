"""The stored form of a light's long fades."""

from collections.abc import Callable
from typing import Any
import zlib

import numpy as np
import probatio as vol

from ..looks.content import Style
from ..looks.fades import MOST_MIXED, NEVER, Easing, Fade, Value
from ..looks.layout import STRIP
from ..looks.look import FADE, TRANSITION_STYLES, Level, Look
from ..looks.resolved import NOTHING, ResolvedContent
from ..looks.timeline import Layer, Timeline
from ..looks.wipes import Wipe
from ..shapes.directions import DIRECTIONS, FORWARD
from .look_format import dump_look, load_look
from .values import (
    SECONDS,
    Fields,
    Reading,
    base64,
    dump_moment,
    dump_value,
    finite,
    optional,
    whole,
)

# A share that differs by pixel is two bytes for each, low byte first, and deflated.
_SHARE_TYPE, _WHOLE_SHARE = "<u2", 65535
_MOST_SHARE_BYTES = 1 << 16

_TIMELINE = Fields({"level": dict, "cross_fade": dict})
_FADE = Fields(
    {
        "target": object,
        "origin": vol.All([dict], vol.Length(max=MOST_MIXED)),
        "easing": optional(dict),
    }
)
_MIXED = Fields({"value": object, "share": object})
_EASING = Fields(
    {
        "began": finite,
        "seconds": vol.All(SECONDS, vol.Range(0.001)),
        "percents": vol.All([vol.All(finite, vol.Range(0, 100))], vol.Length(2, 2)),
        "style": vol.In(TRANSITION_STYLES),
        "along": str,
        vol.Optional("direction", default=FORWARD): vol.In(DIRECTIONS),
        "joined": optional(finite),
    }
)
_LAYER = Fields({"look": optional(dict), "level": optional(dict)})
_SHARE = vol.Schema(vol.All(finite, vol.Range(0)))
_BRIGHTNESS = vol.Schema(whole(0, 255))


def dump_timeline(timeline: Timeline) -> dict[str, Any]:
    """Return a timeline that has no variation as JSON."""
    return {
        "level": _dump_fade(timeline.level, int),
        "cross_fade": _dump_fade(timeline.cross_fade, _dump_layer),
    }


def load_timeline(data: Any, reading: Reading) -> Timeline:
    """Return a timeline whose palettes have yet to be looked up, or raise Invalid."""
    values = _TIMELINE.load(data, reading)
    cross_fade = _load_fade(
        values["cross_fade"], lambda layer: _load_layer(layer, reading), reading
    )
    level = _load_fade(values["level"], _BRIGHTNESS, reading)
    if NEVER in (level.easing, cross_fade.easing):
        raise vol.Invalid("the fade never ends")
    return Timeline(level, cross_fade, Fade(cross_fade.target))


def _dump_fade[T](fade: Fade[T], dump: Callable[[T], Any]) -> dict[str, Any]:
    is_running = fade.origin and fade.easing is not NEVER
    return {
        "target": dump(fade.target),
        "origin": [{"value": dump(v), "share": _dump_share(s)} for v, s in fade.origin],
        "easing": _dump_easing(fade.easing) if is_running else None,
    }


def _load_fade[T](data: Any, load: Callable[[Any], T], reading: Reading) -> Fade[T]:
    values = _FADE.load(data, reading)
    mixed = [_MIXED.load(each, reading) for each in values["origin"]]
    origin = tuple((load(m["value"]), _load_share(m["share"], reading)) for m in mixed)
    if not origin:
        return Fade(load(values["target"]))
    if not np.allclose(sum(share for _, share in origin), 1, atol=0.01):
        raise vol.Invalid("the shares do not add up")
    easing = _load_easing(values["easing"], reading) if values["easing"] else NEVER
    return Fade(load(values["target"]), origin, easing)


def _dump_share(share: Value) -> Any:
    if not isinstance(share, np.ndarray):
        return share
    steps = np.rint(share.clip(0, 1) * _WHOLE_SHARE).astype(_SHARE_TYPE)
    return dump_value(zlib.compress(steps.tobytes()))


def _load_share(stored: Any, reading: Reading) -> Value:
    if not isinstance(stored, str):
        return float(_SHARE(stored))
    try:
        packed = zlib.decompressobj().decompress(base64(stored), _MOST_SHARE_BYTES)
        shares = np.frombuffer(packed, _SHARE_TYPE) / np.float32(_WHOLE_SHARE)
    except (zlib.error, ValueError) as error:
        raise vol.Invalid("expected a share for each pixel") from error
    assert reading.layout
    if len(shares) == reading.layout.strip.length:
        return np.asarray(shares, np.float32)
    # The strip has another length by now.
    return float(shares.sum()) / max(len(shares), 1)


def _dump_easing(easing: Easing) -> dict[str, Any]:
    direction = easing.wipe.direction if easing.wipe else FORWARD
    return {
        "began": dump_moment(easing.began),
        "seconds": easing.seconds,
        "percents": list(easing.percents),
        "style": easing.wipe.style if easing.wipe else FADE,
        "along": easing.wipe.along if easing.wipe else STRIP,
        "joined": easing.joined and dump_moment(easing.joined),
    } | ({} if direction == FORWARD else {"direction": direction})


def _load_easing(data: Any, reading: Reading) -> Easing:
    values, layout = _EASING.load(data, reading), reading.layout
    assert layout
    along = values["along"] if values["along"] in layout.zones else STRIP
    style, direction = values["style"], values["direction"]
    return Easing(
        reading.moment(values["began"]),
        values["seconds"],
        tuple(values["percents"]),
        None if style == FADE else Wipe(layout, along, style, direction),
        values["joined"] and reading.moment(values["joined"]),
    )


def _dump_layer(layer: Layer) -> dict[str, Any]:
    resolved, look = layer.content, None
    if content := resolved.content:
        settings = {name: getattr(content, name, None) for name in Style.__slots__}
        style = Style(**{k: v for k, v in settings.items() if v is not None})
        level = Level(on=True, brightness=resolved.scale)
        look = dump_look(
            Look(style, content, level, resolved.whole_strip, resolved.timing)
        )
    return {"look": look, "level": layer.level and _dump_fade(layer.level, int)}


def _load_layer(data: Any, reading: Reading) -> Layer:
    values, resolved = _LAYER.load(data, reading), NOTHING
    if values["look"]:
        look = load_look(values["look"], reading)
        resolved = ResolvedContent(
            look.content, look.whole_strip, look.timing, look.brightness
        )
    level = values["level"]
    return Layer(resolved, _load_fade(level, _BRIGHTNESS, reading) if level else None)
