"""The renderer without threads, for tests that look at thousands of frames."""

from copy import copy
import json

from hypothesis import strategies as st

from custom_components.sk68xx.color.color import Color
from custom_components.sk68xx.looks.alerts import with_alert
from custom_components.sk68xx.looks.batch import apply_commands
from custom_components.sk68xx.looks.changes import Start
from custom_components.sk68xx.looks.commands import TurnOff, TurnOn
from custom_components.sk68xx.looks.fader import Fader
from custom_components.sk68xx.looks.inputs import Inputs
from custom_components.sk68xx.looks.layout import STRIP, Layout
from custom_components.sk68xx.looks.lights import Lights
from custom_components.sk68xx.looks.user_effect import UserEffect
from custom_components.sk68xx.looks.user_effects import UserEffects
from custom_components.sk68xx.render.renderer import Renderer
from custom_components.sk68xx.setup.settings import Settings
from custom_components.sk68xx.shapes.forms import panel
from custom_components.sk68xx.sound.groove import groove
from custom_components.sk68xx.storage.formats import LOOKS
from custom_components.sk68xx.storage.values import Reading

_BYTE = st.integers(0, 255)
COLORS = st.one_of(
    st.tuples(st.integers(1700, 9000)),
    st.tuples(st.just(255), _BYTE, _BYTE).flatmap(st.permutations).map(tuple),
    st.tuples(st.just(255), _BYTE, _BYTE, _BYTE).flatmap(st.permutations).map(tuple),
)


class Model:
    def __init__(
        self,
        chip="sk6812_rgbw",
        pixel_count=60,
        segments=(),
        now=1000.0,
        panel_width=0,
        shape=None,
        **fields,
    ):
        settings = Settings(
            output="virtual", chip=chip, pixel_count=pixel_count, **fields
        )
        if panel_width:
            shape = panel(panel_width, pixel_count // panel_width)
        layout = Layout(pixel_count, segments, shape)
        self.now = now
        self.music = groove
        self.mixer = settings.make_mixer()
        self._limit = settings.max_current_ma
        self._start(layout, {})

    def _start(self, layout, records):
        self.lights = Lights(layout, records, [], Color((255, 120, 0)))
        self.lights.end_effects(self.now)
        self.fader = Fader(self.lights, self.mixer)
        self.fader.start(self.now)
        self.renderer = Renderer(layout, self.mixer, self._limit)
        self.renderer.show(self.lights.timelines, self.now)
        self.alerts = ()

    def restarted(self):
        """Return a new one that has only the stored form of this one's looks."""
        layout, twin = self.lights.layout, copy(self)
        stored = json.dumps(
            {z: LOOKS.dump(r) for z, r in self.lights.records().items()}
        )
        reading = Reading(layout=layout, now=self.now)
        records = {z: LOOKS.load(r, reading) for z, r in json.loads(stored).items()}
        twin._start(layout, records)  # noqa: SLF001
        return twin

    def on(
        self,
        color=None,
        brightness=None,
        effect=None,
        seconds=0,
        zone=STRIP,
        **settings,
    ):
        color = color and Color(color)
        return self.apply(
            TurnOn(zone, brightness, color, effect, seconds, seconds, settings)
        )

    def formula(
        self, text, palette="Default", readings=None, week_seconds=0, **settings
    ):
        """Show a text as a saved effect, in a home whose week is so far on by now."""
        saved = UserEffect("Mine", text, palette)
        assert saved.formula, text
        self.lights.use_effects(UserEffects([saved]))
        offset = week_seconds - self.now
        inputs = Inputs({}, readings or {}, lambda now: (now + offset) % (7 * 86_400))
        self.renderer.take_inputs(inputs, self.now)
        return self.on(effect="Mine", **settings)

    def off(self, seconds=0):
        self.apply(TurnOff(STRIP, seconds))

    def apply(self, *commands):
        lights = self.lights
        transitions = apply_commands(lights, commands, Start(self.now), 0)
        self.fader.change(transitions, self.now, is_asked=True)
        self.renderer.show(lights.timelines, self.now)
        self.renderer.reach(self.now)
        return self

    def alert(self, alert):
        self.alerts = with_alert(self.alerts, alert, self.now)
        self.renderer.show_alerts(self.alerts, self.now)

    def _follows_sound(self):
        timelines = self.lights.timelines.values()
        return any(each.follows_sound for t in timelines for each in t.contents)

    def frame(self, after=0.0):
        """Return levels with one row a pixel."""
        self.now += after
        if self.music and self._follows_sound():
            self.renderer.hear(self.music(self.now, self.now), self.now)
        return self.renderer.render(self.now).levels.T.astype(int)

    def film(self, seconds, count):
        return [self.frame(seconds / count) for _ in range(count)]
