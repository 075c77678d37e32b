"""Random commands of every kind."""

from random import Random
from typing import Any

from tests.helpers.shapes import DIRECTIONS

from .strips import LIGHTS, PANELS, TIMER

type Command = tuple[str, str | list[str] | None, dict[str, Any]]
"""An action, its entities and its data."""

PICTURES = ["www/still.png", "www/moving.gif"]
OWN_PALETTE = "Own"
PLAYLIST = "Rounds"
OWN_EFFECT = "Written"
FORMULAS = [
    f'palette(along - travel(is_state("{TIMER}", "active"))) * noise(x * 9, y * 9, t)',
    f'kelvin(2000 + 200 * hour) * wave(radius + since("{TIMER}"))',
    "spectrum(x) > 1 - y",
]


def random_command(chance: Random, effects: list[str], palettes: list[str]) -> Command:
    """Return a valid command for one of the lights."""
    light = chance.choice(LIGHTS)
    name = light.removeprefix("light.")

    def levels(count: int) -> list[int]:
        return [chance.choice([0, 255, chance.randrange(256)]) for _ in range(count)]

    def maybe(**field: Any) -> dict[str, Any]:
        return field if chance.random() < 0.5 else {}

    colors = [{}, {"rgb_color": levels(3)}, {"rgbw_color": levels(4)}]
    color = chance.choice([*colors, {"color_temp_kelvin": chance.randint(1700, 9000)}])
    fade = maybe(transition=chance.choice([0, 0.1, 2, 45, 6553]))
    effect, percent = maybe(effect=chance.choice(effects)), chance.randint(0, 100)
    palette = chance.choice(palettes)
    turn_on = color | fade | effect | maybe(brightness=chance.randint(1, 255))
    stroke = {
        "colors": [levels(chance.choice([3, 4])) for _ in range(5)],
        "start": percent % 5,
    }
    alert = {"color": levels(3), "duration": percent / 100, **maybe(effect="Scanner")}
    room, panel = chance.sample(LIGHTS, 4), chance.choice(PANELS)
    style = chance.choice(["fade", "wipe_forward", "to_center", "dissolve"])
    text = chance.choice([f"{percent}%", "Größe, été " * (percent % 9)])
    return chance.choice(
        [
            ("light.turn_on", room, turn_on),
            ("light.toggle", room, fade),
            (
                "select.select_option",
                f"select.{name}_transition_style",
                {"option": style},
            ),
            (
                "sk68xx.set_effect",
                light,
                {"effect": "Twinkle", "background": levels(3)},
            ),
            ("sk68xx.show_progress", light, {"source": TIMER}),
            (
                f"timer.{chance.choice(['start', 'pause', 'cancel', 'finish'])}",
                TIMER,
                {},
            ),
            ("sk68xx.show_text", panel, {"text": text}),
            ("sk68xx.show_image", panel, {"path": chance.choice(PICTURES)})
            if percent < 20
            else ("sk68xx.notify", panel, {"text": text, "duration": percent / 100}),
            (
                f"switch.turn_{'on' if percent > 20 else 'off'}",
                f"switch.{chance.choice('abc')}_allow_streams",
                {},
            ),
            *[("light.turn_on", light, turn_on)] * 5,
            ("light.turn_off", light, fade),
            ("sk68xx.stop_fade", chance.choice([light, room]), {}),
            ("light.turn_on", light, {"flash": "short"}),
            ("number.set_value", f"number.{name}_speed", {"value": percent}),
            ("select.select_option", f"select.{name}_palette", {"option": palette}),
            ("sk68xx.set_effect", light, {"intensity": percent, **fade}),
            ("sk68xx.set_effect", light, {"direction": chance.choice(DIRECTIONS)}),
            ("light.turn_on", light, {"effect": OWN_EFFECT, **fade}),
            ("sk68xx.set_pixels", light, stroke),
            ("sk68xx.notify", light, alert),
            ("sk68xx.show_progress", light, {"value": percent}),
        ]
    )
