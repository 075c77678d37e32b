"""Shapes whose pixels' places the tests know, and what moves over them."""

import numpy as np

DIRECTIONS = [
    "forward",
    "backward",
    "up",
    "down",
    "right",
    "left",
    "outward",
    "inward",
    "around",
]


def scanned_tree(count=400, seed=1):
    """Return x, y and z up for pixels in a cone, in no order along the wire."""
    chance = np.random.default_rng(seed)
    radius = np.sqrt(chance.random(count))
    angle = chance.random(count) * 2 * np.pi
    return np.array([radius * np.cos(angle), radius * np.sin(angle), 3 * (1 - radius)])


def as_lines(points):
    return "\n".join(
        ",".join(f"{v:.4f}" for v in point) for point in np.transpose(points)
    )


async def add_custom(rig, points, segments=(), options=None, **data):
    options = {"shape": "custom", "positions": as_lines(points)} | (options or {})
    return await rig.add(
        pixel_count=len(points[0]),
        segments=segments,
        options=options,
        output="virtual",
        **data,
    )


async def film(rig, seconds, count, light="light.desk"):
    """Return each pixel's light, a row a frame."""
    frames = []
    for _ in range(count):
        frames.append(await rig.pixels(light))
        rig.clock.seconds += seconds / count
    return np.array(frames, float).sum(axis=2)


def drift(frames, places, reach):
    """Return 1 if what changes moves to higher places, and -1 if to lower ones."""
    frames = frames - frames.mean(axis=0)
    follows = frames[:-1].T @ frames[1:]
    apart = places[None] - places[:, None]
    return np.sign((follows * np.sign(apart) * (abs(apart) < reach)).sum())
