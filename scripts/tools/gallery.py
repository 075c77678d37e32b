"""Pictures for the manual: each effect on a strip and on panels, palettes, the icon."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from custom_components.sk68xx.effects import EFFECTS
from custom_components.sk68xx.effects.palettes import PALETTES
from custom_components.sk68xx.shapes import forms
from custom_components.sk68xx.shapes.shape import Shape
from tests.helpers.model import Model

PIXELS = 60
SECONDS = 12
_FRAMES = 300
_ONCE_SECONDS = 600
_SOUND_SECONDS = 6
PANELS = {(32, 8): 2, (16, 16): 3}
"""For each size, how many moments its picture has."""
_SOUND_LAG = 0.15
_DOT = 5
_SIDE = 140


def slug(name: str) -> str:
    """Return the file name for an effect or a palette."""
    return name.lower().replace(" ", "-")


def _strip(pixel_count: int, width: int = 0) -> Model:
    # With a daylight die, the screen's white stands for the fourth die.
    return Model("sk6812_rgbw", pixel_count, panel_width=width, white_kelvin=6500)


def on_screen(levels: np.ndarray) -> Image.Image:
    """Return rows of pixels as a screen shows their light."""
    light = np.minimum(levels[..., :3] + levels[..., 3:], 255) / 255
    return Image.fromarray(np.rint(255 * light ** (1 / 2.2)).astype(np.uint8))


def _film(name: str) -> Image.Image:
    seconds = _ONCE_SECONDS if EFFECTS[name].pace == "once" else SECONDS
    if EFFECTS[name].follows_sound:
        seconds = _SOUND_SECONDS
    frames = _strip(PIXELS).on(effect=name).film(seconds, _FRAMES)
    picture = on_screen(np.array(frames).swapaxes(0, 1)[::-1])
    return picture.resize((_FRAMES, 2 * PIXELS), Image.Resampling.NEAREST)


def _panel(name: str, width: int, height: int) -> Image.Image:
    """Draw a few moments: one under the other for a wide panel, else side by side."""
    count = PANELS[width, height]
    model = _strip(width * height, width).on(effect=name)
    step = _ONCE_SECONDS / (count + 1) if EFFECTS[name].pace == "once" else 1.7
    if EFFECTS[name].follows_sound:
        # On a beat, and then ever later after one.
        model.now -= _SOUND_LAG
        step = 1.5 + _SOUND_LAG
    across, down = (0, height + 1) if width > height else (width + 1, 0)
    sheet = Image.new(
        "RGBA", (width + across * (count - 1), height + down * (count - 1))
    )
    for moment in range(count):
        frame = model.frame(step).reshape(height, width, -1)
        sheet.paste(on_screen(frame), (moment * across, moment * down))
    return sheet.resize(
        (sheet.width * _DOT, sheet.height * _DOT), Image.Resampling.NEAREST
    )


def panel_picture(name: str, width: int, height: int) -> str:
    """Return the path of an effect's picture on a panel, within the manual."""
    return f"images/panels/{slug(name)}-{width}x{height}.png"


def dots(shape: Shape, frame: np.ndarray, darkest: int = 38) -> Image.Image:
    """Draw a frame on a shape, as seen from the front."""
    # Twice as large at first, for smooth dots.
    side, margin, dot = 2 * _SIDE, 24, 5
    picture = Image.new("RGB", (side, side), "#0d0d0f")
    colors = np.maximum(np.array(on_screen(frame[None]))[0], darkest)
    front = shape.points[:2].T - np.array(shape.extent[:2]) / 2
    places = front * (side - 2 * margin) / max(shape.extent) + side / 2
    for pixel in np.argsort(-shape.points[2], kind="stable"):
        ImageDraw.Draw(picture).circle(tuple(places[pixel]), dot, tuple(colors[pixel]))
    return picture.reduce(2)


def _shapes() -> Image.Image:
    """Draw some effects on a cone and on a ring."""
    tree, wreath = forms.cone(300, 12), forms.ring(48)
    cases = [
        (tree, "Fire", "forward"),
        (tree, "Rainbow", "up"),
        (tree, "Stripes", "around"),
        (tree, "Comet", "forward"),
        (wreath, "Rainbow", "forward"),
        (wreath, "Fire", "forward"),
    ]
    sheet = Image.new("RGB", (_SIDE * len(cases), _SIDE))
    for number, (shape, name, direction) in enumerate(cases):
        model = Model("sk6812_rgbw", shape.count, shape=shape, white_kelvin=6500)
        frame = model.on(effect=name, direction=direction).frame(2.8)
        sheet.paste(dots(shape, frame), (number * _SIDE, 0))
    return sheet


def _swatch(name: str) -> Image.Image:
    frame = _strip(240).on(effect="Gradient", palette=name).frame()
    return on_screen(frame[None]).resize((240, 20))


def _icon() -> Image.Image:
    """Draw one pixel: a white package with its four dies."""
    icon = Image.new("RGBA", (1024, 1024))
    draw = ImageDraw.Draw(icon)
    draw.rounded_rectangle((0, 0, 1023, 1023), 190, "#d9dee5")
    draw.ellipse((84, 84, 940, 940), "#171a21")
    for index, color in enumerate(("#ff3b30", "#2fd65c", "#2f7bff", "#ffe9c2")):
        x, y = 252 + index % 2 * 280, 252 + index // 2 * 280
        draw.rounded_rectangle((x, y, x + 240, y + 240), 56, color)
    return icon


def write_pictures(docs: Path, brand: Path) -> None:
    """Write all pictures."""
    for folder, names, draw in (
        ("effects", EFFECTS, _film),
        ("palettes", PALETTES, _swatch),
    ):
        (docs / "images" / folder).mkdir(parents=True, exist_ok=True)
        for name in names:
            draw(name).save(
                docs / "images" / folder / f"{slug(name)}.png", optimize=True
            )
    (docs / "images/panels").mkdir(exist_ok=True)
    for name, effect in EFFECTS.items():
        for size in PANELS if effect.uses_plane else ():
            _panel(name, *size).save(docs / panel_picture(name, *size), optimize=True)
    _shapes().save(docs / "images/shapes.png", optimize=True)
    for name, size in (("icon.png", 256), ("icon@2x.png", 512)):
        _icon().resize((size, size), Image.Resampling.LANCZOS).save(
            brand / name, optimize=True
        )
