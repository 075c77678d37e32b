"""Use Home Assistant as a person would, and read the result off the wire."""

import asyncio
from datetime import timedelta
import json
from pathlib import Path
import re
import threading

from homeassistant.config_entries import ConfigSubentryData
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Context
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    async_fire_time_changed,
)

from .fakes import datasheets

ROOT = Path(__file__).parents[2]
INTEGRATION = ROOT / "custom_components/sk68xx"
ENGLISH = json.loads((INTEGRATION / "translations/en.json").read_text())
DARK, RED, GREEN = (0, 0, 0, 0), (255, 0, 0, 0), (0, 255, 0, 0)
BLUE, WHITE = (0, 0, 255, 0), (0, 0, 0, 255)


async def until(condition):
    """Wait for what another thread is about to do."""
    async with asyncio.timeout(20):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(0.002)


def our_threads():
    return [
        thread for thread in threading.enumerate() if thread.name.startswith("sk68xx")
    ]


def filled(template, placeholders):
    """Return a message as the frontend would, failing if a placeholder is missing."""
    return re.sub(r"{(\w+)}", lambda match: placeholders[match[1]], template)


def segment(name, first, last, **fields):
    data = {
        "first": first,
        "last": last,
        "reverse": False,
        "mirror": False,
        "grouping": 1,
    }
    return ConfigSubentryData(
        data=data | fields, subentry_type="segment", title=name, unique_id=None
    )


def indicator(first, last, entity_id, states=("on",), **fields):
    data = {
        "first": first,
        "last": last,
        "entity_id": entity_id,
        "states": list(states),
    }
    return ConfigSubentryData(
        data=data | {"color": [255, 0, 0], "pattern": "steady"} | fields,
        subentry_type="indicator",
        title=f"Pixel {first}",
        unique_id=None,
    )


class Clock:
    def __init__(self):
        self.seconds = 1000.0
        self.booted = 1_800_000_000

    def monotonic(self):
        return self.seconds

    def time(self):
        return self.booted + self.seconds


class Rig:
    def __init__(self, hass, pi, clock):
        self.hass = hass
        self.pi = pi
        self.clock = clock
        self.entry = None
        self.expects_errors = False

    async def add(self, name="Desk", *, segments=(), options=None, **data):
        """Add a strip: ten RGBW pixels on SPI without fades, unless told otherwise."""
        data = {"output": "spi", "chip": "sk6812_rgbw", "pixel_count": 10} | data
        if data["output"] == "spi":
            data.setdefault("device", "/dev/spidev0.0")
        entry = MockConfigEntry(
            domain="sk68xx",
            title=name,
            data=data,
            options={"default_transition": 0} | (options or {}),
            subentries_data=segments,
        )
        self.entry = self.entry or entry
        entry.add_to_hass(self.hass)
        await self.hass.config_entries.async_setup(entry.entry_id)
        await self.hass.async_block_till_done()
        return entry

    async def call(self, action, entity_id="light.desk", /, **data):
        domain, service = action.split(".")
        data["entity_id"] = entity_id
        await self.hass.services.async_call(domain, service, data, blocking=True)

    async def on(self, entity_id="light.desk", **data):
        await self.call("light.turn_on", entity_id, **data)

    async def off(self, entity_id="light.desk", **data):
        await self.call("light.turn_off", entity_id, **data)

    async def save_palette(self, name, colors, context=None, **data):
        data |= {"name": name, "colors": colors}
        await self.hass.services.async_call(
            "sk68xx", "save_palette", data, True, context
        )

    async def delete_palette(self, name):
        await self.hass.services.async_call(
            "sk68xx", "delete_palette", {"name": name}, True
        )

    async def save_effect(self, name, formula, context=None, **data):
        data |= {"name": name, "formula": formula}
        await self.hass.services.async_call(
            "sk68xx", "save_effect", data, True, context
        )

    async def delete_effect(self, name, context=None):
        await self.hass.services.async_call(
            "sk68xx", "delete_effect", {"name": name}, True, context
        )

    async def show_formula(self, formula, entity_id="light.desk", **settings):
        await self.save_effect("Mine", formula)
        await self.call("sk68xx.set_effect", entity_id, effect="Mine", **settings)

    async def together(self, *calls):
        """Give each light its action and data as one call would, in exactly this order."""
        context = Context()
        await asyncio.gather(
            *(
                self.hass.services.async_call(
                    *action.split("."),
                    {"entity_id": entity_id, **data},
                    blocking=True,
                    context=context,
                )
                for action, entity_id, data in calls
            )
        )

    async def add_group(self, name, *members):
        """Add one of Home Assistant's light groups."""
        options = {"group_type": "light", "name": name, "entities": list(members)}
        entry = MockConfigEntry(
            domain="group", title=name, options=options | {"hide_members": False}
        )
        entry.add_to_hass(self.hass)
        await self.hass.config_entries.async_setup(entry.entry_id)
        await self.hass.async_block_till_done()

    async def snapshot(self, *entity_ids):
        """Make `scene.before` of some entities as they are."""
        await async_setup_component(self.hass, "scene", {})
        await self.hass.async_block_till_done()
        scene = {"scene_id": "before", "snapshot_entities": list(entity_ids)}
        await self.hass.services.async_call("scene", "create", scene, blocking=True)

    async def restore(self):
        await self.hass.async_block_till_done()
        await self.call("scene.turn_on", "scene.before")

    async def pixels(self, entity_id="light.desk"):
        answer = await self.hass.services.async_call(
            "sk68xx",
            "get_pixels",
            {"entity_id": entity_id},
            blocking=True,
            return_response=True,
        )
        return [tuple(pixel) for pixel in answer[entity_id]["pixels"]]

    def decode(self, transfer, chip=None, order=None):
        chip = chip or self.entry.data["chip"]
        data = datasheets.receive(transfer, self.pi.spi.slot_ns, chip)
        return datasheets.latch(data, order or "GRBW"[: datasheets.die_count(chip)])

    def latched(self, **strip):
        """Return what the strip on SPI holds now."""
        return self.decode(self.pi.spi.transfers[-1], **strip)

    async def wire(self, **strip):
        """Return what the strip on SPI holds once all commands have reached it."""
        await self.pixels()
        return self.latched(**strip)

    async def wire_after(self, seconds):
        await self.pixels()
        self.clock.seconds += seconds
        return await self.wire()

    async def wait(self, seconds):
        """Let time pass for the renderer and for Home Assistant's timers."""
        self.clock.seconds += seconds
        async_fire_time_changed(
            self.hass, dt_util.utcnow() + timedelta(seconds=seconds)
        )
        await self.hass.async_block_till_done()

    def state(self, entity_id="light.desk"):
        return self.hass.states.get(entity_id).state

    def attributes(self, entity_id="light.desk"):
        return self.hass.states.get(entity_id).attributes

    def issues(self):
        """Return the text of each Repairs issue, by its key."""
        texts = {}
        for (domain, _), issue in ir.async_get(self.hass).issues.items():
            if domain == "sk68xx":
                text = json.dumps(
                    ENGLISH["issues"][issue.translation_key], ensure_ascii=False
                )
                texts[issue.translation_key] = filled(
                    text, issue.translation_placeholders
                )
        return texts

    def file(self, kind):
        return Path(
            self.hass.config.path(".storage", f"sk68xx.{self.entry.entry_id}.{kind}")
        )

    async def reload(self):
        await self.hass.config_entries.async_reload(self.entry.entry_id)
        await self.hass.async_block_till_done()

    async def shut_down(self):
        self.hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
        await self.hass.async_block_till_done()

    async def restart(self, meanwhile=lambda: None):
        """Stop and start, keeping only what is on disk. The soak test does it for real."""
        await self.hass.config_entries.async_unload(self.entry.entry_id)
        self.hass.data["sk68xx_started"].clear()
        self.pi.spi.transfers.clear()
        meanwhile()
        for library in ("sk68xx_palettes", "sk68xx_effects"):
            await self.hass.data[library].async_load()
        await self.hass.config_entries.async_setup(self.entry.entry_id)
        await self.hass.async_block_till_done()
