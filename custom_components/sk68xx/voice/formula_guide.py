"""The language of formulas, as an LLM agent is taught it."""

FORMULA_GUIDE = """\
Writes a new animated effect as a formula, saves it, and shows it on an LED strip. Use \
it when no existing effect fits the wish. If it returns an error, correct the formula \
and call it again. To adjust your own effect, send it again under the same effect_name.

A formula is some lines of `name = expression` and a last line that gives a pixel's \
colour. It is worked out for each pixel and frame, and remembers nothing. Expressions \
are Python's: + - * / // % **, comparisons, and, or, not, `a if test else b`. No loops, \
imports, attributes or lists.

Inputs, from 0 to 1: x (left to right), y (top to bottom; 0.5 on a plain strip), z, \
along (in the light's direction), angle, radius, width, height, intensity (a slider), \
and the sound's level, bass, mid, treble and beat. Others: t (seconds), i and n (the \
pixel's number, and the count), hour (18:30 is 18.5), minute, second, weekday, beats, \
pi, color (the light's own).

Colours: rgb(r, g, b), rgbw(r, g, b, w) and hsv(h, s, v), all from 0 to 1; kelvin(k); \
palette(p), which repeats, and gradient(p), from 0 to 1. A colour times a number is \
dimmed, colours add, and mix(a, b, p) blends.

From 0 to 1: wave(p), triangle(p) and square(p, duty), once for each unit of p; \
noise(a, b, c), smooth; random(a, b), fixed for equal arguments; smoothstep(low, high, \
v); clamp(v); frac(v); spectrum(p). Also sin, cos, atan2, hypot, sqrt, exp, log, abs, \
min, max, floor, round. travel(rate) adds a changing rate up over time.

Exposed entities, by their ids: state("sensor.x"), state("climate.x", "attribute"), \
is_state("person.x", "home"), and since("binary_sensor.x") in seconds.

Use along, unless the light is a panel or a tree. t / 10 is slow and t is lively. Square a \
level for more contrast. Do not flash.

Example, a calm sea with sparks:
swell = noise(along * 4 - t / 8, t / 15)
spark = wave(t / 3 + random(i)) ** 8 * (random(i, 1) < 0.1)
mix(rgb(0, 0.1, 0.6), rgb(0, 0.8, 0.8), swell) * swell ** 2 + kelvin(5000) * spark"""
