"""The course of the soak test, and what it checks."""

import asyncio
from collections import defaultdict
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
import json
import os
from pathlib import Path
from random import Random
import re
import signal
from typing import Any

import aiohttp
from PIL import Image

from tests.helpers.pulse import SoundServer, drum, sound_server
from tests.helpers.sound import PORT, sending

from ..client import CommandError
from ..server import Server
from . import disk
from .commands import (
    FORMULAS,
    OWN_EFFECT,
    OWN_PALETTE,
    PICTURES,
    PLAYLIST,
    random_command,
)
from .strips import ADDRESS, INDICATORS, LIGHTS, OPTIONS, SEGMENTS, STRIPS

LAUNCHER = Path(__file__).with_name("launcher.py")
# The integration saves within three seconds.
_SAVED_SECONDS = 5
# After a failure, it tries again every 30 s.
_RETRIED_SECONDS = 35
# A source of sound closes within 5 s, is checked every 10 s, and retried after 5 s.
_CLOSED_SECONDS = 5
_NOTICED_SECONDS = 20
_RECOVERIES = ("change", "shutdown", "retry")
_TORN_WRITES = [
    f"kill {step} {kind}"
    for step in ("halfway", "after-replace")
    for kind in ("picture", "presets", "looks")
]
_PRESET_NAMES = [f"Kept {number}" for number in range(4)]


class SoakError(AssertionError):
    """Something that must hold does not."""


@dataclass(frozen=True)
class Plan:
    """How much to do."""

    commands: int = 100_000
    reloads: int = 200
    faults: int = 10
    disk_faults: int = 6
    kills: int = 12
    seed: int = 6812
    growth_mb: float = 15


@dataclass(frozen=True)
class Usage:
    """What the process holds."""

    megabytes: float
    our_threads: int
    open_files: int


def _require(condition: object, complaint: str) -> None:
    if not condition:
        raise SoakError(complaint)


def _draw_pictures(folder: Path) -> None:
    (folder / "www").mkdir(exist_ok=True)
    frames = [
        Image.radial_gradient("L").rotate(9 * n, translate=(9 * n, 0)) for n in range(8)
    ]
    frames[0].save(folder / PICTURES[0])
    frames[0].save(
        folder / PICTURES[1], append_images=frames[1:], save_all=True, duration=80
    )


def _check_files(folder: Path) -> None:
    """Check what a Home Assistant that has ended left on the disk."""
    for path in (folder / ".storage").glob("sk68xx.*"):
        _require(not re.search("damaged|corrupt", path.name), f"{path} was set aside")
        if path.suffix != ".unfinished":
            data = json.dumps(json.loads(path.read_text())["data"])
            for digest in re.findall(r'"([0-9a-f]{32})"', data):
                entry_id = path.name.split(".")[1]
                named = path.parent.glob(f"sk68xx.{entry_id}.*.{digest}")
                _require(any(named), f"{path.name} names a missing look or picture")


def _is_disk_error(record: str) -> bool:
    texts = "not_stored", *map(os.strerror, disk.ERRORS.values())
    return "Traceback" not in record and any(text in record for text in texts)


@asynccontextmanager
async def running_with_sound(server: Server) -> AsyncIterator[SoundServer]:
    """Run Home Assistant beside a microphone and a sender, which both play music."""
    with sound_server() as pulse, sending((ADDRESS, PORT)):
        pulse.playing, server.environment = drum(100), pulse.environment
        async with server.running():
            yield pulse


class Soak:
    """One long life of Home Assistant, to show growth, then disk faults and kills."""

    def __init__(self, server: Server, pulse: SoundServer, plan: Plan) -> None:
        self._pulse = pulse
        self._server = server
        self._plan = plan
        self._chance = Random(plan.seed)
        self._entries: list[str] = []
        self._presets: dict[str, set[str]] = defaultdict(set)

    async def run(self) -> dict[str, Any]:
        """Return the figures, or raise SoakError."""
        await self._add_strips()
        warm, last = await self._live_long()
        for number in range(self._plan.disk_faults):
            await self._fail_the_disk(
                list(disk.ERRORS)[number % 2], _RECOVERIES[number % 3]
            )
        for number in range(self._plan.kills):
            if number % 2:
                await self._kill_in_a_write(
                    _TORN_WRITES[number // 2 % len(_TORN_WRITES)]
                )
            else:
                await self._kill_at_rest()
        folder = self._server.folder
        bad = folder / "bad_frames"
        _require(
            not bad.exists(), f"Bad frames:\n{bad.exists() and bad.read_text()[:2000]}"
        )
        ours = [each for each in self._server.complaints() if not _is_disk_error(each)]
        _require(not ours, "\n".join(ours[:5]))
        _require("picture is missing" not in self._server.log, "A picture was lost")
        return {
            "warm": warm,
            "last": last,
            "frames checked": (folder / "frames").stat().st_size,
        }

    async def _add_strips(self) -> None:
        server = self._server
        await server.command("timer/create", name="Soak", duration="00:00:20")
        _draw_pictures(server.folder)
        for name, (strip, connection) in STRIPS.items():
            entry_id = await server.add_strip(
                {"name": name, **strip}, connection, {"next_step_id": "finish"}
            )
            self._entries.append(entry_id)
            if name in OPTIONS:
                await server.set_options(entry_id, **OPTIONS[name])
            for segment in SEGMENTS.get(name, ()):
                await server.add_segment(entry_id, **segment)
            if name in INDICATORS:
                await server.add_indicator(entry_id, ["active"], **INDICATORS[name])
        await self._save_own_things()
        states = await self._states()
        self._effects = [*states["light.a"]["attributes"]["effect_list"], PLAYLIST]
        self._palettes = states["select.a_palette"]["attributes"]["options"]

    async def _save_own_things(self) -> None:
        """Save the palette and the effect anew, and give one more light the playlist."""
        server, chance = self._server, self._chance
        if self._presets:
            await server.call("sk68xx.delete_palette", None, name=OWN_PALETTE)
        colors = chance.sample(["red", "teal", "2700K", "gold", "#00000080"], 3)
        await server.call("sk68xx.save_palette", None, name=OWN_PALETTE, colors=colors)
        effect = {"formula": chance.choice(FORMULAS), "palette": OWN_PALETTE}
        await server.call("sk68xx.save_effect", None, name=OWN_EFFECT, **effect)
        light, entries = chance.choice(LIGHTS), ["Fire", "Sunrise", OWN_EFFECT, "off"]
        await server.call(
            "sk68xx.save_playlist",
            light,
            name=PLAYLIST,
            entries=entries,
            duration=1,
            shuffle=True,
        )
        self._presets[light].add(PLAYLIST)

    async def _states(self) -> dict[str, Any]:
        return {
            each["entity_id"]: each for each in await self._server.command("get_states")
        }

    async def _send_commands(self, count: int, effects: list[str]) -> None:
        for _ in range(count):
            action, entity_id, data = random_command(
                self._chance, effects, self._palettes
            )
            await self._server.call(action, entity_id, **data)

    async def _save_preset(self) -> None:
        light, name = self._chance.choice(LIGHTS), self._chance.choice(_PRESET_NAMES)
        await self._server.call("sk68xx.save_preset", light, name=name)
        self._presets[light].add(name)

    async def _live_long(self) -> tuple[Usage, Usage]:
        plan = self._plan
        faulty = self._chance.sample(range(plan.reloads), plan.faults)
        for number in range(plan.reloads):
            await self._send_commands(
                plan.commands // plan.reloads, self._effects + _PRESET_NAMES
            )
            await self._save_preset()
            await self._save_own_things()
            if number in faulty:
                await self._fail_and_recover()
                await self._lose_the_microphone()
            await self._server.reload(self._chance.choice(self._entries))
            await self._check_presets()
            if number == plan.reloads // 4:
                warm = await self._usage_without_sound()
        last = await self._usage_without_sound()
        is_flat = (
            last.megabytes < warm.megabytes + plan.growth_mb
            and last.our_threads <= warm.our_threads
            and last.open_files <= warm.open_files + 2  # A save may be under way.
        )
        _require(is_flat, f"Use grew from {warm} to {last}")
        return warm, last

    async def _usage_without_sound(self) -> Usage:
        """Return the use once the sources have closed, since each open one adds to it."""
        await self._server.call("light.turn_off", LIGHTS, transition=0)
        await asyncio.sleep(_CLOSED_SECONDS)
        _require(not self._pulse.processes(), "The microphone has stayed open")
        return self._usage()

    def _usage(self) -> Usage:
        process = Path(f"/proc/{self._server.process.pid}")
        kilobytes = re.search(r"VmRSS:\s*(\d+)", (process / "status").read_text())[1]
        names = []
        for task in (process / "task").iterdir():
            with suppress(OSError):
                names.append((task / "comm").read_text())
        ours = sum(
            name.startswith("sk68xx") and "look-up" not in name for name in names
        )
        _require(ours, "None of our threads was found")
        return Usage(
            round(int(kilobytes) / 1024, 1), ours, len(list((process / "fd").iterdir()))
        )

    async def _fail_and_recover(self) -> None:
        fault = self._server.folder / "fault"
        fault.touch()
        await self._send_commands(20, self._effects)
        await self._until_unavailable({"light.a", "light.b", "light.c"})
        fault.unlink()
        await self._until_unavailable(set())

    async def _lose_the_microphone(self) -> None:
        pulse = self._pulse
        # A command to its strip leaves this transparent segment on, over all else.
        await self._server.call("light.turn_off", "light.e1", transition=0)
        for name in ("d", "e"):
            await self._server.call(
                "light.turn_on",
                f"light.{name}",
                effect="Spectrum",
                brightness=255,
                transition=0,
            )
        for fail, issue, recover in (
            (pulse.unplug, "sound_no_device", pulse.plug_in),
            (pulse.kill, "sound_no_server", pulse.start),
        ):
            await asyncio.to_thread(fail)
            await self._until_issues({issue}, _NOTICED_SECONDS)
            await asyncio.to_thread(recover)
            await self._until_issues(set(), _NOTICED_SECONDS)
        _require(pulse.recorded() == ["mic"], f"Recording from {pulse.recorded()}")
        for name in ("d", "e"):
            frames = set()
            for _ in range(30):
                frames.add(str(await self._server.pixels(f"light.{name}")))
                await asyncio.sleep(0.1)
            _require(len(frames) > 10, f"Strip {name} does not dance")

    async def _until_unavailable(self, strips: set[str]) -> None:
        async with asyncio.timeout(30):
            while True:
                states = await self._states()
                lights = {f"light.{name}" for name in STRIPS}
                if {n for n in lights if states[n]["state"] == "unavailable"} == strips:
                    return
                await asyncio.sleep(0.2)

    async def _check_presets(self) -> None:
        states = await self._states()
        for light, names in self._presets.items():
            lost = names - set(states[light]["attributes"]["effect_list"])
            _require(not lost, f"{light} lost the presets {lost}")

    async def _looks(self) -> dict[str, Any]:
        return {
            entity_id: (state["state"], state["attributes"])
            for entity_id, state in (await self._states()).items()
            if entity_id.startswith(("light.", "number.", "select."))
        }

    async def _listed(self) -> dict[str, list[str]]:
        """Return the effects and palettes on offer, but for the recent pictures."""
        known = {*self._effects, *self._palettes, *_PRESET_NAMES, "Refused"}
        return {
            entity_id: sorted(known & {*a.get("effect_list", a.get("options", ()))})
            for entity_id, (_, a) in (await self._looks()).items()
        }

    async def _issues(self) -> set[str]:
        issues = (await self._server.command("repairs/list_issues"))["issues"]
        return {
            each["translation_key"]
            for each in issues
            if "sk68xx" in each["domain"] + each["issue_id"]
        }

    async def _until_issues(self, keys: set[str], seconds: float) -> None:
        deadline = asyncio.get_running_loop().time() + seconds
        while (found := await self._issues()) != keys:
            is_in_time = asyncio.get_running_loop().time() < deadline
            _require(is_in_time, f"Issues after {seconds} s: {found}, not {keys}")
            await asyncio.sleep(0.1)

    async def _stir(self, count: int) -> None:
        """Send commands that leave no sunrise or sunset, which changes a look itself."""
        for name in STRIPS:
            await self._server.call("light.turn_on", f"light.{name}", effect="off")
        await self._send_commands(
            count, [name for name in self._effects if name not in ("Sunrise", "Sunset")]
        )

    async def _show_new_picture(self) -> None:
        picture = Image.frombytes("RGB", (8, 8), self._chance.randbytes(192))
        picture.save(self._server.folder / "www/new.png")
        await self._server.call("sk68xx.show_image", "light.b", path="www/new.png")

    async def _save_picture_preset(self) -> None:
        await self._server.call("sk68xx.save_preset", "light.b", name=_PRESET_NAMES[0])
        self._presets["light.b"].add(_PRESET_NAMES[0])

    async def _restart(self, *, kill: bool) -> None:
        await self._server.stop(kill=kill)
        disk.set_fault(self._server.folder, "")
        _check_files(self._server.folder)
        await asyncio.sleep(0.5)
        _require(not self._pulse.processes(), "An ffmpeg has outlived Home Assistant")
        await self._server.start()
        await self._check_presets()
        await self._until_issues(set(), 0)

    async def _restart_losing_nothing(self, *, kill: bool) -> None:
        before = await self._looks()
        await self._restart(kill=kill)
        after = await self._looks()
        changed = {n: (before[n], after[n]) for n in before if before[n] != after[n]}
        _require(not changed, f"Looks were lost: {changed}")

    async def _check_refusals(self) -> None:
        listed = await self._listed()
        owner = next(n for n, names in self._presets.items() if PLAYLIST in names)
        for action, light, data in (
            ("save_preset", "light.b", {"name": "Refused"}),
            ("delete_preset", "light.b", {"name": _PRESET_NAMES[0]}),
            ("save_playlist", "light.a", {"name": "Refused", "entries": ["Fire"]}),
            ("delete_playlist", owner, {"name": PLAYLIST}),
            ("save_palette", None, {"name": "Refused", "colors": ["red", "teal"]}),
            ("delete_palette", None, {"name": OWN_PALETTE}),
            ("save_effect", None, {"name": "Refused", "formula": "x"}),
            ("delete_effect", None, {"name": OWN_EFFECT}),
        ):
            answer = {}
            try:
                await self._server.call(f"sk68xx.{action}", light, **data)
            except CommandError as error:
                answer = error.args[0]
            is_refused = answer.get("translation_key") == "not_stored"
            _require(is_refused, f"{action} on a failing disk gave {answer}")
            _require(await self._listed() == listed, f"{action} changed the lists")

    async def _fail_the_disk(self, fault: str, recovery: str) -> None:
        """Nothing may claim to be stored, and the looks follow once the disk is back."""
        server = self._server
        await self._show_new_picture()
        await self._save_picture_preset()
        disk.set_fault(server.folder, fault)
        await self._stir(20)
        await self._show_new_picture()
        await self._check_refusals()
        await self._until_issues({"not_stored"}, _SAVED_SECONDS)
        await server.call("light.turn_on", "light.a", brightness=77)
        state, attributes = (await self._looks())["light.a"]
        _require(attributes.get("brightness") == 77, f"The light is {state}")
        if recovery == "retry":
            await asyncio.sleep(_SAVED_SECONDS)  # Until that change has failed too.
        disk.set_fault(server.folder, "")
        if recovery == "shutdown":
            await self._restart_losing_nothing(kill=False)
        elif recovery == "retry":
            await self._until_issues(set(), _RETRIED_SECONDS)
            await self._restart_losing_nothing(kill=True)
        else:
            for name in STRIPS:
                await server.call("light.toggle", f"light.{name}")
            await self._until_issues(set(), _SAVED_SECONDS)

    async def _kill_at_rest(self) -> None:
        await self._stir(200)
        await self._server.call("light.turn_on", "light.d", effect="Spectrum")
        await asyncio.sleep(_SAVED_SECONDS)
        await self._restart_losing_nothing(kill=True)

    async def _kill_in_a_write(self, fault: str) -> None:
        """Lose at most the last looks, and damage nothing."""
        server = self._server
        await self._stir(200)
        await self._save_preset()
        await self._show_new_picture()
        await self._save_picture_preset()
        listed = await self._listed()
        disk.set_fault(server.folder, fault)
        with suppress(aiohttp.ClientError, ConnectionError, TypeError):  # It has died.
            await self._show_new_picture()
            await self._save_picture_preset()
        status = await asyncio.to_thread(server.process.wait, 2 * _SAVED_SECONDS)
        _require(status == -signal.SIGKILL, f"Home Assistant ended with {status}")
        await self._restart(kill=True)
        _require(await self._listed() == listed, f"The lists changed after {fault}")
