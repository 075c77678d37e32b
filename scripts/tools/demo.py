"""Run Home Assistant on loopback with virtual strips and panels on a dashboard."""

import argparse
import asyncio
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from functools import partial
from pathlib import Path
import signal
import socket
import sys
from tempfile import TemporaryDirectory
from typing import Any

from custom_components.sk68xx.formula.examples import EXAMPLES

from .demo_music import LOOPBACK, playing
from .demo_picture import draw_picture
from .server import Server, free_port

_SEGMENTS = {
    "Shelf": (0, 19, "Fire"),
    "Desk": (20, 43, "Aurora"),
    "Window": (44, 59, "Rainbow"),
}
_STRIP = {"output": "virtual", "chip": "sk6812_rgbw"}
_STAIR_ENDS = ("bottom", "top")
_GREETING = "Hello from Home Assistant!"


def _card(entity_id: str, **options: Any) -> dict[str, Any]:
    return {"type": "custom:sk68xx-card", "entity": entity_id, **options}


def _button(
    name: str, icon: str, action: str, entity_id: str, **data: Any
) -> dict[str, Any]:
    tap = {"action": "perform-action", "perform_action": action, "data": data}
    tap["target"] = {"entity_id": entity_id}
    return {
        "type": "tile",
        "entity": entity_id,
        "name": name,
        "icon": icon,
        "hide_state": entity_id.startswith("light."),
        "tap_action": tap,
        "icon_tap_action": tap,
    }


def _view() -> dict[str, Any]:
    room, panel = "light.living_room", "light.panel"
    notify, turn_on = "sk68xx.notify", "light.turn_on"
    first = [
        _card(room, controls="open"),
        _button("Alert", "mdi:bell-ring", notify, room, effect="Scanner", color="red"),
        _button(
            "Sunrise",
            "mdi:weather-sunset-up",
            turn_on,
            room,
            effect="Sunrise",
            transition=20,
        ),
    ]
    second = [
        _card(panel),
        _button("Text", "mdi:format-text", "sk68xx.show_text", panel, text=_GREETING),
        _button("Picture", "mdi:image", turn_on, panel, effect="Sailing"),
        _card("light.sign"),
        _card("light.ceiling", layout="wrap", columns=30),
        _card("light.kitchen"),
        _button("Tea timer", "mdi:tea", "timer.start", "timer.tea"),
        _button("Door open", "mdi:door", "input_boolean.toggle", "input_boolean.door"),
    ]
    third = [
        _card("light.tree"),
        *(
            _button(name, icon, turn_on, "light.tree", effect=name)
            for name, icon in (
                ("Starlit", "mdi:pine-tree"),
                ("Candy", "mdi:candycane"),
                ("Barber's pole", "mdi:content-cut"),
            )
        ),
        _card("light.stairs"),
        *(
            _button(
                f"{end.title()} sensor",
                "mdi:walk",
                "input_boolean.toggle",
                f"input_boolean.stairs_{end}",
            )
            for end in _STAIR_ENDS
        ),
        _card("light.ring"),
        _card("light.party"),
        _card("light.equalizer"),
    ]
    sections = [{"type": "grid", "cards": cards} for cards in (first, second, third)]
    return {"title": "LED strips", "type": "sections", "sections": sections}


async def _save_example(server: Server, example_id: str) -> str:
    """Save one of the editor's examples, and return its name."""
    (example,) = (each for each in EXAMPLES if each.id == example_id)
    await server.call(
        "sk68xx.save_effect",
        None,
        name=example.name,
        formula=example.formula,
        palette=example.palette,
    )
    return example.name


async def _add_living_room(server: Server) -> None:
    """Add segments, a wipe, presets, a background and a playlist."""
    light = "light.living_room"
    entry_id = await server.add_strip(
        {"name": "Living room", "pixel_count": 60, **_STRIP}, {"max_current_ma": 0}
    )
    for name, (first, last, _) in _SEGMENTS.items():
        await server.add_segment(entry_id, name=name, first=first, last=last)
    await server.call(
        "sk68xx.set_effect", light, effect="Twinkle", color="gold", background="navy"
    )
    await server.call("sk68xx.save_preset", light, name="Starry night")
    await server.call("sk68xx.set_effect", light, color="2700K", background="none")
    for name, (_, _, effect) in _SEGMENTS.items():
        await server.call("light.turn_on", f"light.{name.lower()}", effect=effect)
    await server.call("sk68xx.save_preset", light, name="Evening")
    await server.call(
        "sk68xx.save_playlist",
        light,
        name="Party",
        entries=["Rainbow", "Plasma", "Color Waves"],
        duration=5,
    )
    await server.call(
        "select.select_option",
        "select.living_room_transition_style",
        option="from_center",
    )


async def _add_ceiling(server: Server) -> None:
    """Add a strip that reaches its current limit, in a palette of one's own."""
    await server.add_strip(
        {"name": "Ceiling", "pixel_count": 240, **_STRIP}, {"max_current_ma": 4500}
    )
    colors = ["#ff2060", "#ffa000", "#00d0c0", "#6030ff"]
    await server.call("sk68xx.save_palette", None, name="Tropical", colors=colors)
    await server.call(
        "sk68xx.set_effect", "light.ceiling", effect="Plasma", palette="Tropical"
    )


async def _add_kitchen(server: Server) -> None:
    """Add a timer's bar, and status pixels for a door."""
    await server.command("timer/create", name="Tea", duration="00:01:00")
    await server.command("input_boolean/create", name="Door", initial=True)
    entry_id = await server.add_strip(
        {"name": "Kitchen", "pixel_count": 30, **_STRIP}, {"max_current_ma": 0}
    )
    await server.add_indicator(
        entry_id,
        ["on"],
        name="Door",
        first=28,
        last=29,
        entity_id="input_boolean.door",
        pattern="breathe",
    )
    await server.call("timer.start", "timer.tea")
    await server.call(
        "sk68xx.show_progress", "light.kitchen", source="timer.tea", color="lime"
    )


async def _add_panels(server: Server) -> None:
    """Add two panels of 32 by 8: a sign, and one with a text and a picture as presets."""
    for name in ("Panel", "Sign"):
        entry_id = await server.add_strip(
            {**_STRIP, "name": name, "pixel_count": 256, "chip": "sk6812"},
            {"max_current_ma": 0},
        )
        await server.set_options(entry_id, panel={"panel_width": 32})
    await server.call("sk68xx.show_text", "light.sign", text="21.5°C")
    await server.call("select.select_option", "select.sign_palette", option="Citrus")
    light = "light.panel"
    path = server.folder / "www" / "sailing.gif"
    draw_picture(path)
    await server.call("sk68xx.show_text", light, text=_GREETING, color="orange")
    await server.call("sk68xx.save_preset", light, name="Greeting")
    await server.call("sk68xx.show_image", light, path=str(path))
    await server.call("sk68xx.save_preset", light, name="Sailing")


async def _add_stairs(server: Server) -> None:
    """Add twelve steps, two motion sensors to toggle, and the blueprint's automation."""
    entry_id = await server.add_strip(
        {"name": "Stairs", "pixel_count": 60, **_STRIP}, {"max_current_ma": 0}
    )
    await server.add_segment(entry_id, name="Steps", first=0, last=59, grouping=5)
    for end in _STAIR_ENDS:
        await server.command("input_boolean/create", name=f"Stairs {end}")
        path = "/api/config/config_entries/flow"
        flow = await server.request("POST", path, handler="template")
        state = f"{{{{ is_state('input_boolean.stairs_{end}', 'on') }}}}"
        for answer in (
            {"next_step_id": "binary_sensor"},
            {"name": f"Stairs {end}", "state": state, "device_class": "motion"},
        ):
            await server.request("POST", f"{path}/{flow['flow_id']}", **answer)
    inputs = {
        "light": "light.stairs",
        "first_sensor": "binary_sensor.stairs_bottom",
        "last_sensor": "binary_sensor.stairs_top",
        "hold": 5,
        "night_brightness_pct": 40,
    }
    await server.request(
        "POST",
        "/api/config/automation/config/stairs",
        alias="Stairs",
        use_blueprint={"path": "sk68xx/staircase.yaml", "input": inputs},
    )


async def _add_ring(server: Server) -> None:
    """Add a ring whose top is pixel 18 on the wire, with two formulas."""
    entry_id = await server.add_strip(
        {"name": "Ring", "pixel_count": 24, **_STRIP}, {"max_current_ma": 0}
    )
    await server.set_options(entry_id, pixel_map="18-23, 0-17", shape={"shape": "ring"})
    await _save_example(server, "lighthouse")
    clock = await _save_example(server, "ring_clock")
    await server.call("light.turn_on", "light.ring", effect=clock)


async def _add_tree(server: Server) -> None:
    """Add a cone, a formula and two presets: stripes, and stars over climbing colours."""
    light, set_effect = "light.tree", "sk68xx.set_effect"
    entry_id = await server.add_strip(
        {"name": "Tree", "pixel_count": 300, **_STRIP}, {"max_current_ma": 0}
    )
    await server.set_options(entry_id, shape={"shape": "cone", "cone_turns": 12})
    await server.add_segment(
        entry_id, name="Sparkle", first=0, last=299, transparent=True
    )
    await _save_example(server, "barbers_pole")
    colors = ["red", "warm white"]
    await server.call(
        "sk68xx.save_palette", None, name="Candy cane", colors=colors, blend=False
    )
    await server.call(
        set_effect, light, effect="Stripes", palette="Candy cane", direction="up"
    )
    await server.call("sk68xx.save_preset", light, name="Candy")
    await server.call(set_effect, light, effect="Color Waves", palette="Forest")
    await server.call(
        set_effect, "light.sparkle", effect="Twinkle", color="warm white", intensity=25
    )
    await server.call("sk68xx.save_preset", light, name="Starlit")


async def _add_party(server: Server, music_port: int) -> None:
    """Add a strip and a panel that hear Audio Sync, on loopback only."""
    for name, width, pixels, effect in (
        ("Party", 0, 60, "Beat Ripples"),
        ("Equalizer", 32, 256, "Spectrum"),
    ):
        entry_id = await server.add_strip(
            {**_STRIP, "name": name, "pixel_count": pixels}, {"max_current_ma": 0}
        )
        await server.set_options(
            entry_id,
            panel={"panel_width": width},
            streams={"ddp_bind": LOOPBACK},
            sound={"sound_source": "audio_sync", "sound_port": music_port},
        )
        await server.call("light.turn_on", f"light.{name.lower()}", effect=effect)


_ROOMS = {
    "the living room": _add_living_room,
    "the ceiling": _add_ceiling,
    "the kitchen": _add_kitchen,
    "the panels": _add_panels,
    "the stairs": _add_stairs,
    "the ring": _add_ring,
    "the tree": _add_tree,
}


@asynccontextmanager
async def _progress(text: str) -> AsyncIterator[None]:
    """Say what is being done, with a dot for each second of it."""

    async def dots() -> None:
        while True:
            await asyncio.sleep(1)
            print(".", end="", flush=True)

    print(text, end=" ", flush=True)
    task = asyncio.create_task(dots())
    try:
        yield
    finally:
        task.cancel()
        print(flush=True)


async def set_up_demo(server: Server, music_port: int) -> str:
    """Add the strips and the dashboard, and return its address."""
    party = partial(_add_party, music_port=music_port)
    for name, add in (_ROOMS | {"the party": party}).items():
        async with _progress(f"Adding {name}"):
            await add(server)
    return await server.show_dashboard(_view())


async def _run(port: int) -> None:
    interrupted = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, interrupted.set)
    with TemporaryDirectory(prefix="sk68xx-demo-") as folder:
        async with AsyncExitStack() as stack:
            async with _progress("Starting Home Assistant"):
                server = Server(sys.executable, Path(folder), port)
                await stack.enter_async_context(server.running())
            music_port = free_port(socket.SOCK_DGRAM)
            address = await set_up_demo(server, music_port)
            await stack.enter_async_context(playing(music_port))
            print(f"Open {address} (Ctrl+C ends the demo)", flush=True)
            await interrupted.wait()


def main() -> None:
    """Run the demo until it is interrupted."""
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument("--port", type=int, default=8123)
    port = parser.parse_args().port
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except (OSError, OverflowError) as error:
        parser.error(f"cannot use port {port} ({error}); pick another with --port")
    asyncio.run(_run(port))


if __name__ == "__main__":
    main()
