"""Look at a card as a person would."""

import asyncio
import time

from playwright.async_api import expect

CARD = {"type": "custom:sk68xx-card", "entity": "light.desk"}
MARKUP = "<img src=x onerror=alert(1)>"
PHONE = {
    "viewport": {"width": 360, "height": 740},
    "has_touch": True,
    "is_mobile": True,
}
RED, BLUE, DARK = [255, 0, 0, 0], [0, 0, 255, 0], [0] * 4
_READ = """(canvas, [x, y]) => [...canvas.getContext("2d")
  .getImageData(canvas.width * x, canvas.height * y, 1, 1).data].slice(0, 3)"""
_FIND = """(canvas, color) => {
  const { width, height } = canvas;
  const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
  const box = canvas.getBoundingClientRect();
  const opaque = [...color, 255];
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < width * height; at++) {
    if (opaque.some((level, n) => Math.abs(data[4 * at + n] - level) > 60)) continue;
    const x = box.x + (((at % width) + 0.5) * box.width) / width;
    const y = box.y + ((Math.floor(at / width) + 0.5) * box.height) / height;
    [left, right] = [Math.min(left, x), Math.max(right, x)];
    [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
  }
  return left <= right ? { left, top, right, bottom } : null;
}"""
# Counts the different pictures in some of the browser's frames, 1.5 seconds at least.
_COUNT_PICTURES = """async (canvas) => {
  const [pictures, start] = [new Set(), performance.now()];
  for (let frame = 0; frame < 20 || performance.now() < start + 1500; frame++) {
    await new Promise(requestAnimationFrame);
    pictures.add(canvas.toDataURL());
  }
  return pictures.size;
}"""


def button(card, name):
    return card.get_by_role("button", name=name, exact=True)


def tile(card, name):
    return card.get_by_role("tabpanel").get_by_title(name, exact=True)


def tab(card, name):
    return card.get_by_role("tab", name=name)


async def open_card(server, open_page, **device):
    """Return the only card of a new page, with its controls open."""
    url = await server.show_dashboard({"cards": [CARD | {"controls": "open"}]})
    return (await open_page(url, **device)).locator("sk68xx-card")


def color_name(red, green, blue):
    if max(red, green, blue) < 60:
        return "dark"
    if min(red, green, blue) > 50:
        return "white"
    return ("red", "green", "blue")[[red, green, blue].index(max(red, green, blue))]


async def until_shown(card, name, x=0.55, y=0.5, *, canvas="#canvas"):
    """Wait until the canvas has a colour at a place, given as shares of its size."""
    canvas = card.locator(canvas)
    async with asyncio.timeout(60):
        while color_name(*await canvas.evaluate(_READ, [x, y])) != name:  # noqa: ASYNC110
            await asyncio.sleep(0.05)


async def until_motion(canvas, *, moves):
    async def is_moving():
        return await canvas.evaluate(_COUNT_PICTURES) > 1

    await until(is_moving, moves)


async def until_preview(card, name, *, moves):
    canvas = tile(card, name).locator("canvas")
    await canvas.scroll_into_view_if_needed()
    await expect(canvas).not_to_have_attribute("width", "1")
    await until_motion(canvas, moves=moves)


async def bounds_of(card, color):
    """Return the edges on the page of all that the canvas has in a colour, if any."""
    return await card.locator("#canvas").evaluate(_FIND, color[:3])


async def until_drawn(card, color, *, is_there=True):
    async def read():
        return bool(await bounds_of(card, color))

    await until(read, is_there)


async def places_of(server, card, *pixels, entity_id="light.desk"):
    """Find pixels on the page by lighting each alone. It leaves all of them dark."""
    count, places = len(await server.pixels(entity_id)), []

    async def show(lit):
        colors = ["red" if n == lit else "#000000" for n in range(count)]
        await server.call("sk68xx.set_pixels", entity_id, colors=colors)
        await until_drawn(card, RED, is_there=lit is not None)

    await show(None)
    for pixel in pixels:
        await show(pixel)
        left, top, right, bottom = (await bounds_of(card, RED)).values()
        places.append({"x": (left + right) / 2, "y": (top + bottom) / 2})
        await show(None)
    return places


async def place(card, x, y=0.5):
    box = await card.locator("#canvas").bounding_box()
    return {"x": box["x"] + box["width"] * x, "y": box["y"] + box["height"] * y}


async def swipe(page, start, right, down):
    """Put a finger down, move it in steps, rest it so that nothing flings, and lift it."""
    session = await page.context.new_cdp_session(page)

    async def send(kind, *points):
        event = {"type": kind, "touchPoints": points}
        await session.send("Input.dispatchTouchEvent", event)

    await send("touchStart", start)
    for step in range(1, 11):
        x, y = start["x"] + right * step / 10, start["y"] + down * step / 10
        await send("touchMove", {"x": x, "y": y})
    await asyncio.sleep(0.2)
    await send("touchEnd")
    await session.detach()


async def add_strip(server, name="Desk", pixel_count=10, **connection):
    strip = {"name": name, "output": "virtual", "pixel_count": pixel_count}
    return await server.add_strip(strip, connection)


async def add_shape(server, pixel_count, **shape):
    entry_id = await add_strip(server, pixel_count=pixel_count, max_current_ma=0)
    await server.set_options(entry_id, shape=shape)
    return entry_id


async def until(read, expected):
    """Wait until a coroutine function returns a value."""
    deadline = time.monotonic() + 30
    while (found := await read()) != expected and time.monotonic() < deadline:  # noqa: ASYNC110
        await asyncio.sleep(0.05)
    assert found == expected


async def until_pixels(server, expected, entity_id="light.desk"):
    await until(lambda: server.pixels(entity_id), expected)


async def until_state(server, entity_id, expected, attribute=None):
    async def read():
        state = await server.request("GET", f"/api/states/{entity_id}")
        return state["attributes"][attribute] if attribute else state["state"]

    await until(read, expected)
