"""Panels that are compared with one another, and every kind of content for them."""

from pathlib import Path

import numpy as np
from PIL import Image

from .panel import add_panel
from .rig import BLUE, GREEN, RED, segment

STEPS = {"Red": RED, "Green": GREEN, "Blue": BLUE}
# Two of each kind, so that one can follow the other.
CONTENTS = {
    "color": [
        ("light.turn_on", {"rgbw_color": color, "effect": "off"})
        for color in (BLUE, GREEN)
    ],
    "effect": [("light.turn_on", {"effect": name}) for name in ("Rainbow", "Gradient")],
    "painting": [
        ("sk68xx.set_pixels", {"colors": pair * 32})
        for pair in (["red", "blue"], ["lime", "red"])
    ],
    "bar": [("sk68xx.show_progress", {"value": value}) for value in (50, 75)],
    "text": [("sk68xx.show_text", {"text": text}) for text in "47"],
    "picture": [
        ("sk68xx.show_image", {"path": f"www/{name}.png"}) for name in ("red", "blue")
    ],
    "playlist": [("light.turn_on", {"effect": name}) for name in ("Party", "Back")],
}


def picture_folder(rig):
    """Return a folder that pictures may come from, as `www/`."""
    folder = Path(rig.hass.config.path("www"))
    folder.mkdir(exist_ok=True)
    rig.hass.config.allowlist_external_dirs = {str(folder)}
    return folder


async def frame(rig, light="light.desk"):
    return np.array(await rig.pixels(light))


async def pass_seconds(rig, seconds, *lights):
    """Let time pass, once the lights have taken their commands."""
    for light in lights or ["light.desk"]:
        await rig.pixels(light)
    await rig.wait(seconds)


async def save_playlists(rig, light="light.desk", **fields):
    """Save Party and Back, which step through plain colours each second."""
    for name, color in STEPS.items():
        await rig.on(light, rgbw_color=color, brightness=255)
        await rig.call("sk68xx.save_preset", light, name=name)
    fields = {"duration": 1, "transition": 0} | fields
    for name, entries in ("Party", [*STEPS]), ("Back", [*reversed(STEPS)]):
        await rig.call(
            "sk68xx.save_playlist", light, name=name, entries=entries, **fields
        )


async def add_twin(rig, name, *, is_segment=False, style="fade"):
    """Add a red light of 8 by 8 pixels that can show all of CONTENTS."""
    for color in ("red", "blue"):
        Image.new("RGB", (8, 8), color).save(picture_folder(rig) / f"{color}.png")
    if is_segment:
        part = [segment(name, 8, 71)]
        await add_panel(rig, 8, 10, part, name=f"{name} strip", output="virtual")
    else:
        await add_panel(rig, 8, 8, name=name, output="virtual")
    await save_playlists(rig, light := f"light.{name}")
    await rig.on(light, rgbw_color=RED)
    await rig.call(
        "select.select_option", f"select.{name}_transition_style", option=style
    )
    return light


async def show(rig, light, content, seconds=0):
    action, data = content
    if action != "sk68xx.show_progress":
        data = data | {"transition": seconds}
    await rig.call(action, light, **data)
