"""The formulas that the editor offers as a start, and that the manual shows.

Their lines are short, for small screens. Each entity has a default, so that they can be
saved as they are.
"""

from typing import NamedTuple

from ..effects.palettes import DEFAULT_PALETTE


class Example(NamedTuple):
    """A formula with the name and the palette to save it with."""

    id: str
    name: str
    formula: str
    palette: str = DEFAULT_PALETTE


_NORTHERN_LIGHTS = """\
# Curtains rise from a hem that wanders.
fold = noise(along * 2 - t / 14, t / 9)
up = 0.45 + fold * 0.5 - y
hem = smoothstep(-0.15, 0.05, up)
# Raise the 12 for finer rays.
rays = noise(along * 12 + fold * 3, t / 3)
glow = rays * (0.3 + intensity) + 0.25
fade = clamp(glow - up * 0.7) ** 2
gradient(up ** 2 * 2) * (hem * fade)"""

_RING_CLOCK = """\
# On a plain strip the dial is unrolled.
is_round = height > 0.2
dial = angle if is_round else along
out = radius if is_round else 1
thin = min(n, 60) / 2 * out
# How many pixels away is each hand?
h = triangle(dial - hour / 12) * thin
m = triangle(dial - minute / 60) * thin
s = triangle(dial - second / 60) * thin
mark = triangle(dial * 12) * thin / 12
# Change the colours here.
face = rgb(0.2, 0.2, 0.2) * (out > 0.6)
(face * clamp(1 - mark)
 + rgb(1, 0.3, 0) * clamp(1.5 - h)
 + rgb(0, 0.6, 1) * clamp(1 - m)
 + rgb(0.5, 0.5, 0.5) * clamp(1 - s))"""

_THERMOMETER = """\
# Put in your sensor, and the scale's ends.
temp = state("sensor.outdoors", default=24)
scale = mix(-10, 40, along)
filled = smoothstep(-0.5, 0.5, temp - scale)
# Above it, faint bands of ten degrees.
bands = 0.04 if scale // 10 % 2 else 0.015
# From blue to red, backwards in Rainbow.
tint = gradient(0.7 - along * 0.75)
tint * max(filled, bands)"""

_AQUARIUM_DAY = """\
# Set the hours of the tank's day.
dawn = 7
dusk = 21
day = clamp((hour - dawn) / (dusk - dawn))
sun = sin(day * pi)
white = kelvin(mix(1700, 8000, sun ** 2))
moon = rgb(0.15, 0.25, 0.55)
sky = mix(moon, white, sun * 2)
high = smoothstep(0.35, 0.65, sun)
water = rgb(0, 0.5, 0.75) * high
# Intensity sets how much light comes in.
ripple = noise(x * 3, y * 3 + t / 3)
shimmer = triangle(ripple * 1.5) ** 3
mix(water, sky, shimmer + intensity ** 3)"""

_SOLAR_FLOW = """\
# Put in your sensor, and its peak in watts.
watts = state("sensor.solar", default=3000)
power = clamp(watts / 5000)
# With travel, a new pace makes no jump.
place = frac(along * 4 - travel(power * 1.5))
drop = place ** 4 * smoothstep(1, 0.9, place)
flow = drop * sqrt(power) * 2
# At night only the wire glows.
gradient(along) * (0.02 + flow)"""

_BARBERS_POLE = """\
# Round a tree, and along anything wider.
turn = angle if width < 0.9 else along
# Intensity winds the stripes tighter.
twist = 0.5 + intensity * 2
stripe = turn - y * twist - t / 4
red = rgb(1, 0, 0)
blue = rgb(0, 0.15, 1)
paint = red if square(stripe, 0.5) else blue
band = smoothstep(0.2, 0.5, wave(stripe * 2))
mix(kelvin(5500) * 0.5, paint, band)"""

_BASS_GLOW = """\
# Each bass note spreads from the middle.
# Raise the 0.4 to slow it down.
echo = spectrum(0.05, radius * 0.4)
# Each beat lifts all of it a little.
swell = (echo + beat / 3) * (0.1 + intensity)
# In silence it breathes.
rest = 0.3 + 0.1 * wave(t / 6)
heat = (rest + swell) * (1 - radius * 0.4)
gradient(heat * 1.3 - 0.35) * heat"""

_FIREFLIES = """\
# Each pixel lives at a pace of its own.
own = random(i)
life = t / (3 + 3 * own) + own * 9
# In each life it may be a firefly.
# Intensity sets how many there are.
luck = random(i, floor(life) + 0.5)
is_lit = luck < 0.04 + intensity * 0.25
fly = palette(0.2 + own * 0.3)
grass = rgb(0, 0.18, 0.08) * noise(i / 3)
grass + fly * (is_lit * wave(life) ** 3)"""

_WIND_WAVES = """\
# Put in your weather. A gale is 60 km/h.
wind = state("weather.forecast_home",
             "wind_speed", default=25)
gale = clamp(wind / 60)
gone = travel(0.08 + gale * 0.7)
bend = noise(along * 3, y * 2 - gone / 2)
swell = wave(along * 3 - gone + bend * 0.7)
# The crests turn to foam in a storm.
crest = swell ** 2 * (0.35 + gale * 0.8)
gradient(0.1 + crest * (0.5 + bend))"""

_DAYLIGHT = """\
# White that follows the real sun.
up = state("sun.sun", "elevation", default=9)
way = state("sun.sun", "azimuth", default=99)
day = smoothstep(-6, 30, up)
# The east is at the light's start.
sun = 0.5 - sin(way * pi / 180) / 2
near = exp(-4 * (along - sun) ** 2)
# Set the whites of sun, sky and night.
sunlight = kelvin(mix(2000, 5500, day))
sky = kelvin(9000) * 0.3
night = kelvin(2000) * 0.15
mix(night, mix(sky, sunlight, near), day * 4)"""

_BATTERY = """\
# Put in your battery and its charger.
full = state("sensor.battery", default=75)
plugged = state("switch.charger", default=0)
bar = clamp((full / 100 - along) * n + 0.5)
cells = 0.25 + 0.75 * frac(along * 4) ** 2
# Waves run while it charges.
flow = 0.2 + wave(along - t / 2) ** 2
glow = flow if plugged else 1
# Below 20% it breathes.
is_low = full < 20 and not plugged
dip = 1 - 0.8 * wave(t / 3) * is_low
tint = hsv(full / 300, 1, 1)
tint * ((0.02 + bar * glow) * cells * dip)"""

_LIGHTHOUSE = """\
# The beam has the light's colour.
seconds_a_turn = 8
dial = angle if height > 0.2 else along
facing = wave(dial - t / seconds_a_turn)
# Intensity makes it wider.
edge = 0.98 - intensity * 0.15
beam = smoothstep(edge, 1, facing) ** 2
haze = facing ** 8 * 0.1
waves = noise(x * 5 + t / 5, y * 8)
sea = rgb(0, 0.12, 0.35) * waves
mix(sea, color, beam + haze)"""

EXAMPLES = (
    Example("northern_lights", "Northern lights", _NORTHERN_LIGHTS, "Aurora"),
    Example("ring_clock", "Ring clock", _RING_CLOCK),
    Example("thermometer", "Thermometer", _THERMOMETER, "Rainbow"),
    Example("aquarium_day", "Aquarium day", _AQUARIUM_DAY),
    Example("solar_flow", "Solar flow", _SOLAR_FLOW, "Citrus"),
    Example("barbers_pole", "Barber's pole", _BARBERS_POLE),
    Example("bass_glow", "Bass glow", _BASS_GLOW, "Sunset"),
    Example("fireflies", "Fireflies", _FIREFLIES, "Citrus"),
    Example("wind_waves", "Wind waves", _WIND_WAVES, "Ocean"),
    Example("daylight", "Daylight", _DAYLIGHT),
    Example("battery", "Battery", _BATTERY),
    Example("lighthouse", "Lighthouse", _LIGHTHOUSE),
)
