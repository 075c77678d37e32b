"""What holds for every effect and palette."""

from itertools import combinations, cycle

import numpy as np
import pytest

from custom_components.sk68xx.color.color import WHITE, Color
from custom_components.sk68xx.effects import EFFECTS, Surface
from custom_components.sk68xx.effects.palettes import PALETTES, mix_palette
from custom_components.sk68xx.looks.zone import Zone
from custom_components.sk68xx.setup.settings import Settings
from custom_components.sk68xx.sound.groove import groove
from custom_components.sk68xx.sound.history import SILENCE
from custom_components.sk68xx.sound.sound import Sound
from tests.helpers.flashes import most_flashes_a_second
from tests.helpers.model import Model

PROMISED = """Rainbow, Color Loop, Breathe, Candle, Fire, Embers, Twinkle, Fairy Lights,
Sparkle, Confetti, Aurora, Ocean, Color Waves, Plasma, Lava, Wipe, Scanner, Comet, Meteor,
Theater Chase, Running Lights, Ripple, Rain, Fireworks, Sunrise, Sunset, Lightning,
TV Simulator, Gradient, Pattern, Heartbeat, Strobe, Clouds"""
PROMISED_PALETTES = """Default Rainbow Pastel Party Neon Fire Embers Candle Lava Sunset Dawn
Ocean Lagoon Ice Aurora Forest Spring Autumn Desert Rose Lavender Galaxy Citrus Christmas
Halloween Vintage"""
YEAR = 365 * 86_400
MOVING = [name for name, effect in EFFECTS.items() if effect.pace != "still"]
SOUNDS = groove(0, 30), groove(0, 30, at_least=1), SILENCE
every_effect = pytest.mark.parametrize("name", EFFECTS)
strip_and_panel = pytest.mark.parametrize("rows", [1, 8])


def model_of(width, rows, chip="sk6812_rgbw"):
    return Model(chip, width * rows, panel_width=width if rows > 1 else 0)


async def test_released_names_stay(rig):
    await rig.add()
    assert {name.strip() for name in PROMISED.split(",")} < set(
        rig.attributes()["effect_list"]
    )
    assert set(PROMISED_PALETTES.split()) <= set(
        rig.attributes("select.desk_palette")["options"]
    )


@every_effect
@pytest.mark.parametrize("chip", ["sk6812", "skc6812_rgbw"])
def test_light_stays_in_range_at_any_length_and_setting(name, chip):
    """The renderer would clip it, and so hide the fault."""
    mixer = Settings(output="virtual", chip=chip, pixel_count=1).make_mixer()
    spec = EFFECTS[name]

    def white(kelvin):
        return mixer.light(Color.white(kelvin))

    for count, width, intensity, palette in [
        (1, 0, 50, "Default"),
        (2, 0, 0, "Pastel"),
        (3, 0, 100, "Default"),
        (61, 0, 100, "Pastel"),
        (61, 0, 0, "Default"),
        (8192, 0, 50, "Default"),
        (4, 2, 50, "Default"),
        (9, 1, 50, "Default"),
        (35, 5, 0, "Default"),
        (99, 33, 100, "Pastel"),
        (8192, 2, 50, "Default"),
        (8192, 4096, 100, "Default"),
    ]:
        if width and not spec.uses_plane:
            continue
        named = spec.palette if palette == "Default" else palette
        colors = mix_palette(named, mixer) if named else mixer.light(WHITE)
        surface = Surface(count, intensity / 100, colors, white, 0, width)
        last = {"once": 1, "still": 0}.get(spec.pace, 30)
        times = np.linspace(0, last, 12 if count > 100 else 90).tolist()
        film = []
        for time, history, rate in zip(times, cycle(SOUNDS), cycle((1, 1 / 8, 8, 1))):
            surface.sound = Sound(history, time, rate)
            film.append(spec.draw(surface, time).copy())
        assert {(light.dtype, light.shape[1] in (1, count)) for light in film} == {
            (np.dtype("f"), True)
        }
        assert min(light.min() for light in film) > -0.001
        assert 8 < max(light.max() for light in film) < 255.001


@every_effect
@strip_and_panel
def test_frame_depends_on_time_alone(name, rows):
    often, once = (model_of(60, rows).on(effect=name, seconds=0) for _ in range(2))
    often.film(8, 64)
    assert (often.frame() == once.frame(8)).all()


@pytest.mark.parametrize("name", MOVING)
@strip_and_panel
def test_as_smooth_after_a_year(name, rows):
    def changes(uptime):
        model = model_of(30, rows).on(effect=name)
        model.now += uptime * (EFFECTS[name].pace != "once")
        seconds = 600 if EFFECTS[name].pace == "once" else 15
        return np.diff(model.film(seconds, 450), axis=0).any(axis=(1, 2)).mean()

    assert changes(YEAR) > 0.7 * changes(0) > 0


@pytest.mark.parametrize("name", MOVING)
@pytest.mark.parametrize(("width", "rows"), [(60, 1), (32, 8), (16, 16)])
def test_at_most_three_flashes_a_second(name, width, rows):
    """WCAG 2.3.1: a flash is a rise and a fall by a tenth of full light.

    It is counted on each quarter of the strip or panel, since it has to cover an area.
    Music has more notes than that, so what follows it is counted on the whole light.
    """
    model = model_of(width, rows, "sk6812").on((255, 255, 255), effect=name)
    light = np.array(model.film(30, 1800)) @ (0.24, 0.52, 0.24) / 255
    down, across = (2, 2) if width == rows else (1, 4)
    quarters = light.reshape(1800, down, rows // down, across, -1).mean(axis=(2, 4))
    if EFFECTS[name].follows_sound:
        quarters = quarters.mean(axis=(1, 2))
    for area in quarters.reshape(1800, -1).T:
        assert most_flashes_a_second(area) <= 3


@every_effect
@strip_and_panel
def test_intensity_and_palette_show(name, rows):
    def film(**settings):
        return np.array(
            model_of(30, rows).on(effect=name, seconds=0, **settings).film(500, 61)
        )

    assert (film(intensity=10) != film(intensity=90)).any()
    assert (film(palette="Forest") != film()).any()


def test_no_two_effects_or_palettes_are_alike():
    effects = [np.array(Model().on(effect=name).film(590, 41)) for name in EFFECTS]
    palettes = [
        Model().on(effect="Gradient", palette=name).frame() for name in PALETTES
    ]
    for films in (effects, palettes):
        for one, other in combinations(films, 2):
            assert abs(one - other).sum() > 0.1 * max(one.sum(), other.sum())


@pytest.mark.parametrize("name", [n for n, e in EFFECTS.items() if e.is_pointwise])
@pytest.mark.parametrize("settings", [{}, {"background": Color((0, 0, 90))}])
def test_segments_drawn_in_one_call_show_what_each_does_alone(name, settings):
    zones = [Zone(str(n), 20 * n, 20 * n + 19) for n in range(3)]
    zones += [Zone("short", 60, 69), Zone("reversed", 70, 79, reverse=True)]

    def film(lit):
        model = Model(pixel_count=80, segments=zones)
        for zone in lit:
            model.on(effect=name, zone=zone.id, brightness=255 - zone.first, **settings)
        return np.array(model.film(30, 20))

    assert (film(zones) == sum(film([zone]) for zone in zones)).all()
