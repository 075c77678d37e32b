"""The shape in the options, and what it means for the other forms."""

from unittest.mock import patch
from uuid import uuid4

import aiohttp
from homeassistant.config_entries import ConfigEntryState
from homeassistant.setup import async_setup_component
import pytest
import pytest_asyncio

from tests.helpers.flows import STRIP, Flow
from tests.helpers.rig import DARK, RED, indicator, segment

# Ten pixels up a slope.
SLOPE = "\n".join(f"{n},{n * n}" for n in range(10))
CUSTOM = {"shape": "custom", "positions": SLOPE}
# Ten pixels in two rows, of which the fourth on the wire is left out.
LEDMAP = '{"width":5,"height":2,"map":[0,1,2,-1,4,9,8,7,6,5]}'
SNAKE = "[0,1,2,3,4,9,8,7,6,5]"


def shown_shape(flow):
    """Return the shape that the form shows. Its section has the same name."""
    fields = flow.fields["shape"].schema.schema
    return next(key for key in fields if key == "shape").default()


async def submit(hass, entry, **answers):
    return await (await Flow.options(hass, entry)).submit(**answers)


@pytest.fixture
def uploads(tmp_path):
    (folder := tmp_path / "temporary").mkdir()
    with patch("tempfile.tempdir", str(folder)):
        yield folder


@pytest_asyncio.fixture
async def upload(rig, hass, hass_client, uploads):
    """Return a function that sends a file as the form does, and gives its id."""
    await async_setup_component(hass, "file_upload", {})
    await rig.add()
    http = await hass_client()

    async def upload(content):
        form = aiohttp.FormData()
        form.add_field("file", content, filename="tree.csv")
        return (await (await http.post("/api/file_upload", data=form)).json())[
            "file_id"
        ]

    return upload


@pytest.mark.parametrize(
    "answers",
    [
        {"shape": "ring"},
        {"shape": "cone", "cone_turns": 7.5},
        CUSTOM | {"up_axis": "-x"},
    ],
)
async def test_shape_is_stored_flat_and_stays_if_its_section_is_left_out(
    rig, hass, answers
):
    entry = await rig.add()
    await submit(hass, entry, shape=answers)
    assert answers.items() <= entry.options.items()
    await submit(hass, entry, gamma=1)
    assert (answers | {"gamma": 1}).items() <= entry.options.items()
    await rig.on(rgbw_color=RED)
    assert await rig.wire() == [RED] * 10


async def test_fields_of_the_shape_are_also_taken_outside_their_section(rig, hass):
    entry = await rig.add()
    await submit(hass, entry, shape="cone", cone_turns=3)
    assert (entry.options["shape"], entry.options["cone_turns"]) == ("cone", 3)


async def test_pasted_ledmap_makes_a_line_custom(rig, hass):
    entry = await rig.add()
    await submit(hass, entry, shape={"shape": "line", "positions": LEDMAP})
    assert entry.options["shape"] == "custom"
    await rig.on(rgbw_color=RED)
    assert await rig.wire() == [RED] * 3 + [DARK] + [RED] * 6


@pytest.mark.parametrize("shape", ["line", "ring"])
async def test_old_positions_may_stay_behind(rig, hass, shape):
    stored = SLOPE.replace("\n", "\r\n") + "\r\n"
    entry = await rig.add(options=CUSTOM | {"positions": stored})
    for _ in range(2):
        await submit(hass, entry, shape={"shape": shape, "positions": SLOPE})
        assert (entry.options["shape"], entry.options["positions"]) == (shape, SLOPE)


async def test_new_positions_with_another_shape_are_not_ignored(rig, hass):
    flow = await submit(hass, await rig.add(), shape=CUSTOM | {"shape": "cone"})
    assert flow.error.startswith("Positions count only for the shape Custom.")
    assert (flow.error_at, shown_shape(flow)) == ("shape", "cone")


async def test_giving_up_on_bad_positions(rig, hass):
    entry = await rig.add()
    flow = await submit(hass, entry, shape={"positions": "1,2"})
    assert shown_shape(flow) == "custom"
    await flow.submit(shape={"shape": "line", "positions": "1,2"})
    assert "or empty Positions" in flow.error
    await flow.submit(shape={"shape": "line"})
    assert (entry.options["shape"], "positions" in entry.options) == ("line", False)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "No position was found"),
        ("1,2\n3,4", "The positions are for 2 pixels, but the light has 10."),
        (f"\n{SLOPE}\nten,100", "Line 12 of the positions cannot be read: 'ten,100'."),
    ],
)
async def test_bad_positions_change_nothing_and_stay_in_the_form(
    rig, hass, text, words
):
    entry = await rig.add(options=CUSTOM)
    before = dict(entry.options)
    flow = await submit(hass, entry, shape=CUSTOM | {"positions": text}, gamma=1)
    assert flow.error.startswith(words)
    assert [flow.error_at] == flow.open_sections == ["shape"]
    assert (flow.shown("positions"), flow.shown("gamma")) == (text, 1)
    assert entry.options == before


async def test_positions_are_for_the_pixels_that_the_map_leaves(rig, hass):
    flow = await submit(hass, await rig.add(options=CUSTOM), pixel_map="1-9")
    assert "for 10 pixels, but the light has 9" in flow.error


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
async def test_upload_becomes_the_positions(rig, hass, upload, uploads, encoding):
    text = f"K\u00fcche\n{SLOPE}"
    mark = "\ufeff" * (encoding == "utf-16-be")
    file_id = await upload(f"{mark}{text}\n".replace("\n", "\r\n").encode(encoding))
    await submit(hass, rig.entry, shape={"positions": "1,2", "positions_file": file_id})
    options = rig.entry.options
    assert (options["shape"], options["positions"]) == ("custom", text)
    assert "positions_file" not in options
    assert not list(uploads.rglob("tree.csv"))


async def test_upload_in_a_spreadsheets_old_encoding(rig, hass, upload):
    file_id = await upload(f"K\u00fcche\n{SLOPE}".encode("cp1252"))
    flow = await submit(hass, rig.entry, shape={"positions_file": file_id})
    assert flow.step == "create_entry"


async def test_upload_outlasts_an_error_elsewhere(rig, hass, upload):
    shape = {"positions_file": await upload(SLOPE.encode())}
    flow = await submit(hass, rig.entry, shape=shape, gamma=9)
    assert (flow.error_at, flow.shown("positions")) == ("picture", SLOPE)
    await flow.submit(gamma=2)
    assert CUSTOM.items() <= rig.entry.options.items()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "no longer there"),
        (b"\n", "empty, or is not text"),
        (b"PK\x03\x04\x14\x00\x06\x00", "Save a spreadsheet as CSV"),
        (b"1,2\n" * 500_001, "2000000 characters"),
        ("\u2212".encode() * 1_500_000, "2000000 characters"),
    ],
    ids=["gone", "empty", "workbook", "long", "large"],
)
async def test_upload_that_cannot_be_used(rig, hass, upload, uploads, content, words):
    file_id = await upload(content) if content else uuid4().hex
    flow = await submit(hass, rig.entry, shape=CUSTOM | {"positions_file": file_id})
    assert words in flow.error
    assert (flow.error_at, flow.shown("positions")) == ("shape", SLOPE)
    assert not list(uploads.rglob("tree.csv"))


@pytest.mark.parametrize("shape", ["ring", "cone"])
async def test_ring_or_cone_is_no_panel(rig, hass, shape):
    entry = await rig.add(options={"panel_width": 5})
    flow = await submit(hass, entry, shape={"shape": shape})
    assert (flow.error_at, "Set the width to 0" in flow.error) == ("panel", True)
    await flow.submit(panel={"panel_width": 0})
    assert entry.options["shape"] == shape


@pytest.mark.parametrize(
    "text",
    [
        LEDMAP,
        '"map": [0, 1]',
        "[0, 1, 2, -1, 4]",
        "-1,0,1,2",
        LEDMAP.ljust(70_000, ","),
    ],
    ids=lambda text: text[:12],
)
async def test_ledmap_in_the_pixel_map_is_led_to_positions(rig, hass, text):
    flow = await submit(hass, await rig.add(), pixel_map=text)
    assert "choose Custom and paste the whole ledmap.json into Positions" in flow.error
    assert (flow.error_at, flow.shown("pixel_map")) == ("mounting", text)


@pytest.mark.parametrize("stored", [{}, {"pixel_map": SNAKE}, {"panel_width": 5}])
async def test_list_that_serpentine_would_scramble_is_led_there_too(rig, hass, stored):
    entry = await rig.add(options=stored)
    flow = await submit(hass, entry, pixel_map=SNAKE, panel_width=5)
    assert "Serpentine would scramble it" in flow.error
    await flow.submit(mounting={}, shape={"positions": SNAKE})
    assert (entry.options["shape"], entry.options["panel_width"]) == ("custom", 5)
    assert entry.state is ConfigEntryState.LOADED


@pytest.mark.parametrize(
    ("stored", "answers"),
    [
        ({"pixel_map": SNAKE, "panel_width": 5}, {"gamma": 1}),
        ({}, {"pixel_map": SNAKE, "panel_width": 5, "panel_serpentine": False}),
        ({}, {"pixel_map": SNAKE}),
        ({}, {"pixel_map": "0 -1 2 3 4"}),
        ({}, {"pixel_map": "9-0", "panel_width": 5}),
        ({}, {"pixel_map": "0-1, 2, 3, 4, 9, 8, 7, 6, 5", "panel_width": 5}),
    ],
)
async def test_pixel_maps_that_are_taken_as_they_are(rig, hass, stored, answers):
    flow = await submit(hass, await rig.add(options=stored), **answers)
    assert flow.step == "create_entry"


async def test_ledmap_must_leave_the_pixels_of_a_segment(rig, hass):
    entry = await rig.add(segments=[segment("Top", 5, 9)])
    flow = await submit(hass, entry, shape={"positions": LEDMAP})
    assert flow.error.startswith("The ledmap leaves 9 pixels")
    assert (flow.error_at, "Top" in flow.error) == ("shape", True)


async def test_segment_may_cross_the_seam_of_a_ring(rig, hass):
    flow = await Flow.segment(hass, await rig.add(options={"shape": "ring"}))
    await flow.submit(name="Top", first=8, last=1)
    await rig.on("light.top", rgbw_color=RED)
    assert await rig.wire() == [RED] * 2 + [DARK] * 6 + [RED] * 2


@pytest.mark.parametrize(
    ("options", "kind", "more"),
    [
        ({"shape": "cone"}, "segment", {}),
        (CUSTOM, "segment", {}),
        ({"shape": "ring"}, "indicator", {"entity_id": "cover.door"}),
    ],
)
async def test_nothing_else_runs_backwards(rig, hass, options, kind, more):
    flow = await Flow.subentry(hass, await rig.add(options=options), kind)
    await flow.submit(name="Top", first=8, last=1, **more)
    assert flow.error.startswith("The last pixel must not come before the first.")


async def test_segment_across_the_seam_keeps_its_ring_and_its_pixels(rig, hass):
    parts = [segment("Top", 8, 1), segment("Side", 2, 4), indicator(3, 3, "cover.door")]
    entry = await rig.add(options={"shape": "ring"}, segments=parts)
    flow = await submit(hass, entry, shape={"shape": "line"})
    assert flow.error_at == "shape"
    assert "seam, which no other shape has: Top. Edit" in flow.error
    assert "past the end: Top." in (await submit(hass, entry, pixel_map="0-7")).error
    flow = await (await Flow.setup(hass, entry)).submit(**STRIP | {"pixel_count": 8})
    assert "end of the strip: Top." in flow.error


async def reconfigure(hass, entry, count):
    """Change the length, and return what the second form warned of."""
    flow = await Flow.setup(hass, entry)
    warning = (await flow.submit(**STRIP | {"pixel_count": count})).error
    await (await flow.submit()).submit(next_step_id="finish")
    assert (entry.data["pixel_count"], entry.state) == (count, ConfigEntryState.LOADED)
    return warning


@pytest.mark.parametrize("count", [8, 12])
@pytest.mark.parametrize(
    "stored", [CUSTOM, CUSTOM | {"positions": SNAKE, "panel_width": 5}]
)
async def test_new_length_makes_a_line_until_there_are_new_positions(
    rig, hass, stored, count
):
    entry = await rig.add(options=stored)
    assert "will become a plain line" in await reconfigure(hass, entry, count)
    await rig.on(rgbw_color=RED)
    assert await rig.wire() == [RED] * count

    flow = await Flow.options(hass, entry)
    assert (shown_shape(flow), flow.shown("panel_width")) == ("line", 0)
    assert flow.shown("positions") == stored["positions"]
    await flow.submit(shape={"positions": "\n".join(f"{n},0" for n in range(count))})
    assert (entry.options["shape"], entry.state) == ("custom", ConfigEntryState.LOADED)


@pytest.mark.parametrize(
    ("stored", "count"),
    [
        (CUSTOM, 10),
        (CUSTOM | {"pixel_map": "0-9"}, 12),
        ({"shape": "ring"}, 12),
        ({"shape": "cone"}, 8),
    ],
)
async def test_shape_that_fits_the_new_length_stays(rig, hass, stored, count):
    entry = await rig.add(options=stored)
    assert "line" not in await reconfigure(hass, entry, count)
    assert stored.items() <= entry.options.items()


@pytest.mark.parametrize(("count", "shape"), [(10, "custom"), (12, "line")])
async def test_wiring_test_lights_the_whole_wire_of_a_shape(rig, hass, count, shape):
    entry = await rig.add(options=CUSTOM | {"positions": LEDMAP})
    flow = await (await Flow.setup(hass, entry)).submit(**STRIP)
    await (await flow.submit()).submit(next_step_id="test")
    assert DARK not in rig.latched()
    for seen in ("green", "red", "blue"):
        await flow.submit(seen=seen)
    assert "will become a plain line" in (await flow.submit(pixel_count=11)).error
    assert bool((await flow.submit(pixel_count=count)).error) == (shape == "line")
    await flow.submit(pixel_count=count)
    assert (entry.options["shape"], entry.state) == (shape, ConfigEntryState.LOADED)


async def test_stored_positions_that_do_not_fit_are_named_and_can_be_put_right(
    rig, hass
):
    entry = await rig.add(options=CUSTOM | {"positions": "1,2"})
    assert list(rig.issues()) == ["positions_count"]
    await submit(hass, entry, shape=CUSTOM)
    await hass.config_entries.async_reload(entry.entry_id)
    assert (entry.state, rig.issues()) == (ConfigEntryState.LOADED, {})
