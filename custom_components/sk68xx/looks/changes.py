"""What commands do to looks. Each function returns new looks and changes nothing."""

from dataclasses import dataclass, replace

from ..color.color import Color
from ..effects.palettes import DEFAULT_PALETTE
from .content import Content, Effect, Playing, Solid, replace_if_changed
from .effect_names import EffectChoice
from .layout import STRIP, Layout
from .look import UNTIMED, Look, Looks, Timing
from .reports import is_uniform, report

DEFAULT_ONCE_SECONDS = 600


@dataclass(frozen=True, slots=True)
class Start:
    """The moment of a call, and what it gives to all that it starts."""

    now: float = 0
    shuffle_seed: int = 0
    length: float | None = None
    """How long an effect that runs once takes."""

    def timing(self, content: Content, length: float = DEFAULT_ONCE_SECONDS) -> Timing:
        """Return the timing of a content that begins now."""
        if isinstance(content, Playing):
            return Timing(self.now, shuffle_seed=self.shuffle_seed)
        return Timing(self.now, self.length or length) if content.runs_once else UNTIMED


def unused_overlay(look: Look) -> Look:
    """Return the look of a transparent segment that stays out of the way."""
    return look.in_its_color().at_level(on=False, resume=False)


def part_of_strip(layout: Layout, zone_id: str, strip: Look, segment: Look) -> Look:
    """Return a segment's look as its part of the strip's. An overlay lets that through."""
    if zone_id in layout.overlays:
        return unused_overlay(segment)
    return segment.showing(
        strip.content.bare(),
        replace_if_changed(segment.style, color=strip.style.color),
        level=replace_if_changed(
            segment.level, on=strip.on, brightness=strip.brightness
        ),
        whole_strip=not isinstance(strip.content, Solid),
        timing=strip.timing,
        preset=None,
    )


def turn_strip_off(layout: Layout, looks: Looks) -> Looks:
    """Turn the strip and its segments off, noting which were on."""
    was_on = report(layout, looks, STRIP).on
    return {
        zone: look.at_level(on=False, resume=look.on if was_on else look.level.resume)
        for zone, look in looks.items()
    }


def resume_strip(layout: Layout, looks: Looks) -> Looks:
    """Bring back what the strip turned off, or else turn everything on."""
    if report(layout, looks, STRIP).on:
        return looks
    resumed = {z: look.at_level(on=look.level.resume) for z, look in looks.items()}
    if report(layout, resumed, STRIP).on:
        return resumed
    return {
        zone: look if zone in layout.overlays else look.at_level(on=True)
        for zone, look in looks.items()
    }


def dim_strip(layout: Layout, looks: Looks, brightness: int) -> Looks:
    """Scale all that is lit in proportion, until the strip has a brightness."""
    scale = brightness / report(layout, looks, STRIP).brightness
    return {
        zone: look.at_level(brightness=min(max(round(look.brightness * scale), 1), 255))
        if look.on
        else look
        for zone, look in looks.items()
    }


def is_repeat(look: Look, content: Content, start: Start) -> bool:
    """Return whether a light runs a content already, so that it must not start anew."""
    shown = look.content
    if not look.on or (shown.label, shown.name) != (content.label, content.name):
        return False
    timing = look.timing
    return (
        not (content.runs_once and start.length)
        or start.length == timing.duration > start.now - timing.started
    )


def show(
    look: Look, choice: EffectChoice | None, color: Color | None, start: Start
) -> Look:
    """Turn one light on with a colour, an effect, or both."""
    style = replace_if_changed(look.style, color=color or look.style.color)
    content, whole_strip, timing = look.content, look.whole_strip, look.timing
    if choice:
        content, whole_strip = choice.content, choice.whole_strip
        if not is_repeat(look, content, start):
            timing = start.timing(content)
    elif content.tint is None:
        content, whole_strip, timing = Solid(), False, UNTIMED
    elif content.shown_color is None:
        # The palette would hide the tint.
        style = replace_if_changed(style, palette=DEFAULT_PALETTE)
    return look.showing(
        content,
        style,
        level=replace_if_changed(look.level, on=True),
        whole_strip=whole_strip,
        timing=timing,
        preset=None,
    )


def cover_strip(
    layout: Layout,
    looks: Looks,
    choice: EffectChoice | None,
    color: Color | None,
    brightness: int | None,
    start: Start,
) -> Looks:
    """Give the whole strip a colour or an effect. Overlays only follow its brightness."""
    resumed = resume_strip(layout, looks)
    if choice is None and not is_uniform(layout, resumed):
        choice = EffectChoice(Solid())
    strip = show(looks[STRIP], choice, color, start).at_level(
        brightness=brightness or report(layout, resumed, STRIP).brightness
    )
    if brightness and layout.overlays and report(layout, looks, STRIP).on:
        looks = dim_strip(layout, looks, brightness)
    parts = {
        segment.id: part_of_strip(layout, segment.id, strip, looks[segment.id])
        for segment in layout.opaque_segments
    }
    return looks | parts | {STRIP: strip}


def effect_end(look: Look) -> float | None:
    """Return when a look's effect will have run its course, if it runs once."""
    timing = look.timing
    return timing.started + timing.duration if look.content.runs_once else None


def after_ending(look: Look, now: float) -> Look:
    """Return a look whose sunrise or sunset has finished, or been turned off."""
    effect, ends = look.content, effect_end(look)
    if not (isinstance(effect, Effect) and effect.spec.pace == "once"):
        return look
    if not look.on:
        return look.in_its_color()
    if ends is None or now < ends:
        return look
    if effect.spec.ends_dark:
        return look.in_its_color().at_level(on=False, resume=True)
    return look.showing(replace(effect, has_ended=True), timing=UNTIMED)
