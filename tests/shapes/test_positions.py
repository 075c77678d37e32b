"""Positions in each form, as the programs that write them mean them."""

from itertools import product
import json
import re
import tracemalloc

from hypothesis import given, strategies as st
import numpy as np
import pytest

from custom_components.sk68xx.outputs import OutputError
from custom_components.sk68xx.shapes.positions import UP_AXES, read_positions
from tests.helpers.rig import ENGLISH, filled

# A corner, and arms of 1 along x, 2 along y and 3 along z.
ARMS = "0,0,0\n1,0,0\n0,2,0\n0,0,3"
# With z up and y away from the viewer: to the right, downwards and to the back.
ARMS_UPRIGHT = [(0, 3, 0), (1, 3, 0), (0, 3, 2), (0, 0, 0)]
MARIMAPPER = "index,x,y,z,xn,yn,zn,error"


def read(text, count, up_axis="auto", panel_width=0, places=None):
    places = range(count) if places is None else places
    return read_positions(text, places, count, up_axis, panel_width)


def assert_lies(positions, expected):
    """Compare with points in any unit. Two numbers are a point at the front."""
    expected = np.array([(*point, 0)[:3] for point in expected], float).T
    expected -= expected.min(axis=1, keepdims=True)
    if not positions.is_grid:
        expected /= expected.max() or 1
    np.testing.assert_allclose(positions.points, expected, atol=1e-9)


def refusal(text, count, **more):
    """Return the error's key and its words."""
    with pytest.raises(OutputError) as raised:
        read(text, count, **more)
    problem = raised.value.problem
    assert problem.key in ENGLISH["issues"]
    words = filled(ENGLISH["options"]["error"][problem.key], problem.placeholders)
    assert words.isprintable()
    assert len(words) < 600
    return problem.key, words


def xmodel(**attributes):
    listed = " ".join(f'{name}="{value}"' for name, value in attributes.items())
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<custommodel name="Bj\u00f6rn &amp; co" StringType="RGB Nodes" {listed} >\n'
        '<subModel name="Top" type="ranges" line0="1-2" />\n</custommodel>'
    )


@pytest.mark.parametrize(
    "text",
    [
        ARMS,
        "\ufeff0,0,0\r\n1,0,0\r\n0,2,0\r\n0,0,3\r\n",
        "0,0,0\r1,0,0\r0,2,0\r0,0,3",
        "[0, 0, 0]\n[1, 0, 0]\n[0, 2, 0]\n[0, 0, 3]",
        "(0, 0, 0),\n(1, 0, 0),\n(0, 2, 0),\n(0, 0, 3),",
        "[[0,0,0],[1,0,0],[0,2,0],[0,0,3]]",
        "[\n  [0,0,0], // the foot\n  [1,0,0,],\n  [0,2,0],\n  [0,0,3],\n]",
        json.dumps([[0, 0, 0], [1, 0, 0], [0, 2, 0], [0, 0, 3]], indent=8),
        "[[0. 0. 0.]\n [1. 0. 0.]\n [0. 2. 0.]\n [0. 0. 3.]]",
        "\n\n0,0,0,\n\n1,0,0,\n,,,\n0,2,0,\n \n0,0,3,\n\n",
        ",0,0,0\n,1,0,0\n,0,2,0\n,0,0,3",
        "0;0;0\n0,5;0;0\n0;1,0;0\n0;0;1,5",
        "0\t0\t0\n0,5\t0\t0\n0\t1\t0\n0\t0\t1,5",
        "0,\t0,\t0\n1,\t0,\t0\n0,\t2,\t0\n0,\t0,\t3",
        "  0   0  0\n 0,5  0  0\n  0   1  0\n  0   0 1,5",
        '"0","0","0"\n"0,5","0","0"\n"0","1","0"\n"0","0","1,5"',
        "0,0,0;\n1,0,0;\n0,2,0;\n0,0,3;",
        "0,0,0\n1e-3,0,0\n0,+2E-3,0\n0,0,.003",
        "\u22121,0,\u00a00\n0,0,0\n\u22121,2,0\n\u20131,0,3",
        "0,0,0\n1e-310,0,0\n0,2e-310,0\n0,0,3e-310",
        "0,-1e308,-1.5e308\n1e308,-1e308,-1.5e308\n0,1e308,-1.5e308\n0,-1e308,1.5e308",
        f"x,y,z\n{ARMS}",
        f"x,y,z,,\n{ARMS}",
        f"# x y z\n{ARMS}\n# 4 pixels",
        f"The tree in the hall\n\nLength,Depth,Height\n{ARMS}",
        f"sep=,\nPosX (mm),PosY (mm),PosZ (mm)\n{ARMS}",
        "Z;Y;X;Note\n0;0;0;foot\n0;0;1\n0;2;0;\n3;0;0;star",
        "ID,X,Y,Z\n0,0,0,0\n1,1,0,0\n2,0,2,0\n3,0,0,3",
        "LED no.\tx\ty\tz\n4\t0\t0\t3\n2\t1\t0\t0\n1\t0\t0\t0\n3\t0\t2\t0",
        ",x,y,z\n1,1,0,0\n0,0,0,0\n2,0,2,0\n3,0,0,3",
        "index,x,y,z,r,theta\n0,0,0,0,0,0\n1,1,0,0,1,0\n2,0,2,0,2,1.6\n3.0,0,0,3,0,0",
    ],
)
def test_three_numbers_have_z_up(text):
    positions = read(text, 4)
    assert_lies(positions, ARMS_UPRIGHT)
    assert (positions.places, positions.is_grid) == ((0, 1, 2, 3), False)


@pytest.mark.parametrize(
    "text",
    [
        "[\n  [0,0],\n  [100,0],\n  [100,50],\n  [0,50],\n]",
        "0,0\n2,0\n2,1\n0,1",
        "0 0\n2 0\n2 1\n0 1",
        "0,0,7\n2,0,7\n2,1,7\n0,1,7",
        "row,col\n0,0\n0,2\n1,2\n1,0",
        "index,u,v\n0,0.25,0.5\n1,0.75,0.5\n2,0.75,0.75\n3,0.25,0.75",
    ],
)
def test_two_numbers_have_y_down(text):
    assert_lies(read(text, 4), [(0, 0), (2, 0), (2, 1), (0, 1)])


def test_points_may_repeat_and_keep_the_lights_places():
    positions = read("1,1\n1,1\n3,1", 10, places=[9, 4, 5])
    assert_lies(positions, [(0, 0), (0, 0), (1, 0)])
    assert positions.places == (9, 4, 5)
    assert_lies(read("2,2,2\n2,2,2", 2), [(0, 0), (0, 0)])


@pytest.mark.parametrize("text", ["1,2,3", "[1, 2]", "[[0,0]]", "[0]", "x,y\n1,2"])
def test_one_pixel(text):
    assert_lies(read(text, 1), [(0, 0)])


@pytest.mark.parametrize("up_axis", ["auto", "y"])
def test_marimapper_has_y_up_and_is_seen_from_its_camera(up_axis):
    # Its pictures are turned by half, so x runs to the camera's left, and z away from it.
    rows = [f"{n},{row},0,0,-1,0.5" for n, row in enumerate(ARMS.split())]
    positions = read("\n".join([MARIMAPPER, *rows]), 4, up_axis)
    assert_lies(positions, [(0, 0, 0), (-1, 0, 0), (0, -2, 0), (0, 0, 3)])


@pytest.mark.parametrize(
    ("rows", "across"),
    [
        ("0,0,0 4,8,0", [0, 2, 4, 6, 8]),
        ("1,0,0 5,8,0", [0, 2, 4, 6, 8]),
        ("0,0,0 1,, 2 3,6,0 4,7,0", [0, 2, 4, 6, 7]),
        # Neither 0 nor 5 says where the numbers start.
        ("1,2,0 3,4,0", [2, 2, 3, 4, 4]),
    ],
)
def test_missing_pixels_lie_between_their_neighbours(rows, across):
    text = "\n".join(["id,x,y", *rows.split()])
    assert_lies(read(text, 5), [(x, 0) for x in across])


def test_table_may_lack_a_few_pixels_at_its_ends_but_not_a_tenth():
    assert read("id,x,y\n49,0,0\n450,1,1", 500).points.shape == (3, 500)
    for first, last in ((0, 449), (50, 499)):
        key, words = refusal(f"id,x,y\n{first},0,0\n{last},1,1", 500)
        assert key == "positions_range"
        assert f"pixels {first} to {last}, but the light has 500" in words
    assert read("id,x,y\n0,0,0\n249,1,1\n499", 500).points[0, -1] == 1


@pytest.mark.parametrize("up_axis", UP_AXES[1:])
def test_up_axis_turns_and_never_mirrors(up_axis):
    corner, *tips = read(ARMS, 4, up_axis).points.T
    arms = (tips - corner) * 3
    named = "xyz".index(up_axis[-1])
    sign = 1 if up_axis.startswith("-") else -1
    np.testing.assert_allclose(arms[named], (0, sign * (named + 1), 0), atol=1e-9)
    assert np.linalg.det(arms) == pytest.approx(6)


@pytest.mark.parametrize(("flat", "up_axis"), list(product(range(3), UP_AXES)))
def test_flat_figure_faces_the_viewer(flat, up_axis):
    points = np.insert([[0, 0], [2, 0], [0, 1]], flat, 5, axis=1)
    width, height, depth = read(str(points.tolist()), 3, up_axis).points.max(axis=1)
    assert (sorted([width, height]), depth) == ([0.5, 1], 0)


def test_wall_that_was_scanned_at_an_angle_faces_the_viewer():
    assert_lies(read("0,0,0\n3,4,0\n3,4,2", 3), [(0, 2), (5, 2), (5, 0)])


def test_roofline_around_a_corner_stays_upright():
    roof = "0,0,0\n5,0,1\n10,0,0\n10,8,0"
    assert_lies(read(roof, 4), [(0, 1, 0), (5, 0, 0), (10, 1, 0), (10, 1, 8)])


def test_two_numbers_with_y_up_are_a_graph():
    assert_lies(read("0,0\n2,0\n2,1", 3, "y"), [(0, 1), (2, 1), (2, 0)])


LEDMAP = '{"width":3,"height":2,"map":[0,-1,1,4,3,2]}'
LEDMAP_CELLS = [(0, 0), (2, 0), (2, 1), (1, 1), (0, 1)]


@pytest.mark.parametrize(
    ("text", "panel_width"),
    [
        (LEDMAP, 0),
        (LEDMAP, 2),
        (f"```json\n{LEDMAP}\n```", 0),
        ('\ufeff{"n":"Star", "width": 3,\r\n"map":[\r\n0,-2,1,\r\n4,3,2,\r\n],}', 0),
        ('{"map":[0,-1,1,4,3,2]}', 3),
        ("[0, -1, 1, 4, 3, 2]", 3),
        ("[0, -1, 1,\n 4, 3, 2],", 3),
        ("0,\u22121,1,4,3,2,", 3),
        ("0\n-1\n1\n4\n3\n2", 3),
    ],
)
def test_ledmap_has_places_on_the_wire_row_by_row(text, panel_width):
    positions = read(text, 5, panel_width=panel_width)
    assert (positions.places, positions.is_grid) == ((0, 1, 2, 3, 4), True)
    assert_lies(positions, LEDMAP_CELLS)


@pytest.mark.parametrize("text", ['{"map":[2,-1,0,1]}', "[2,-1,0,1]"])
def test_ledmap_without_a_width_is_one_row(text):
    assert_lies(read(text, 3), [(2, 0), (3, 0), (0, 0)])


def test_ledmap_leaves_out_what_it_skips_and_what_the_pixel_map_does():
    positions = read('{"width":2,"map":[5,0,1,3]}', 6, places=[5, 4, 3, 2, 1])
    assert positions.places == (5, 3, 1)
    assert_lies(positions, [(0, 0), (1, 1), (0, 1)])
    assert read(LEDMAP, 9, places=range(5)).places == (0, 1, 2, 3, 4)


@pytest.mark.parametrize(
    ("up_axis", "quarters"),
    [("-y", 0), ("x", 1), ("y", 2), ("-x", 3), ("z", 0), ("-z", 0)],
)
def test_grid_is_turned_by_quarters(up_axis, quarters):
    grid = np.rot90([[0, -1, 1], [4, 3, 2]], quarters)
    cells = [np.argwhere(grid == place)[0][::-1] for place in range(5)]
    assert_lies(read(LEDMAP, 5, up_axis), cells)


@pytest.mark.parametrize(
    "text",
    [
        xmodel(parm1=3, parm2=2, Depth=1, CustomModel="1,,2;5,4,3"),
        xmodel(CustomModel=",,,;,1,0, 2;,5,4,3", CustomModelCompressed=""),
        xmodel(Depth=2, CustomModel=",,;,,|1,,2;5,4,3"),
        # Node, row and column. This wins over the other.
        xmodel(CustomModel="1", CustomModelCompressed="1,0,0;2,0,2;5,1,0;4,1,1;3,1,2"),
        xmodel(parm1=10**9, Depth=10**9, CustomModel="1,,2;5,4,3"),
        # Node 4 is missing, and node 1 fills three cells.
        xmodel(CustomModel="1,1,1,2;,5,,3"),
        (
            '\n<models type="exported"><model DisplayAs="Custom" CustomWidth="3" '
            'CustomHeight="2" CustomModel="1,,2;5,4,3"/></models>'
        ),
    ],
)
def test_xlights_model_has_nodes_from_1_and_rows_from_the_top(text):
    positions = read(text, 9, places=[8, 7, 6, 5, 4])
    assert (positions.places, positions.is_grid) == ((8, 7, 6, 5, 4), True)
    assert_lies(positions, LEDMAP_CELLS)


@pytest.mark.parametrize(
    "model",
    [
        {"CustomModel": "1,;,2|,;,|,3;4,"},
        {"CustomModelCompressed": "1,0,0,0;2,1,1,0;3,0,1,2;4,1,0,2"},
    ],
)
def test_xlights_layers_run_from_the_front(model):
    positions = read(xmodel(Depth=3, **model), 4)
    assert not positions.is_grid
    assert_lies(positions, [(0, 0, 0), (1, 1, 0), (1, 0, 2), (0, 1, 2)])


@pytest.mark.parametrize(
    ("text", "key", "named"),
    [
        (" \n,,\n", "positions_empty", ""),
        ("[[", "positions_empty", ""),
        ("id,x,y\n0,,\n2,,", "positions_empty", ""),
        ("1,2\n3,4", "positions_count", "for 2 pixels, but the light has 3"),
        ("0,1,2", "positions_count", "but the light has 3"),
        (ARMS, "positions_count", "for 4 pixels, but the light has 3"),
        ("id,x,y\n0,1,1\n3,2,2", "positions_count", "for 4 pixels"),
        ("id,x,y\n1,1,1\n5,2,2", "positions_count", "for 5 pixels"),
        ("index,u,v\n1,1,1\n3,2,2", "positions_count", "for 4 pixels"),
        ("1,2\n\n3,four\n5,6", "positions_bad_line", "Line 3 .*: '3,four'"),
        ("x1,2,3\n1,2,3\n1,2,3", "positions_bad_line", "Line 1 .*: 'x1,2,3'"),
        ("1,2\n1,2,3\n1,2,3", "positions_bad_line", "Line 1 .*: '1,2'"),
        ("1,2,3,4\n1,2,3\n1,2,3", "positions_bad_line", "Line 1"),
        ("1,2,3\n1,,3\n1,2,3", "positions_bad_line", "Line 2"),
        ("0.5\n1.5\n2.5", "positions_bad_line", "Line 1"),
        ("nan,nan\n1,2\n1,2", "positions_bad_line", "Line 1 .*: 'nan,nan'"),
        ("1,2\n1,inf\n1,2", "positions_bad_line", "Line 2"),
        ("1,2\n1,1e999\n1,2", "positions_bad_line", "Line 2"),
        ("1,2\n1,1_0\n1,2", "positions_bad_line", "Line 2"),
        ("1;2\n1.234,5;2\n1;2", "positions_bad_line", "Line 2"),
        ("1,2\n1,\x1b[2J\u202e\n1,2", "positions_bad_line", r"\\x1b"),
        ("1,2\n1," + "7" * 5000, "positions_bad_line", "'1,7{38}…'"),
        ("[[1,2],\n[3,null],[5,6]]", "positions_bad_line", r"Line 2 .*'\[3,null\]'"),
        ("[[1,2],[3,4],\n\n[5,6", "positions_bad_line", "Line 3 .*'5,6'"),
        ("[[1,2],[],[5,6]]", "positions_bad_line", "Line 1"),
        ("function (pixelCount) {\nreturn map\n}", "positions_bad_line", "'function"),
        ("id,x,y\n0,1,\n2,1,1", "positions_bad_line", "Line 2"),
        ("id,x,y\n0,1,1\n-1,1,1", "positions_bad_line", "Line 3"),
        ("id,x,y\n0,1,1\n1.5,1,1", "positions_bad_line", "Line 3"),
        ("x,y\n1,2\n1,5,2\n1,2", "positions_bad_line", "Line 3"),
        ("id,x,y\n0,1,1\n2,1,1\n0,1,1", "positions_repeat", "Line 4 .* pixel 0 again"),
        ("0,1,2,3\n1,1,2,3\n2,1,2,3", "positions_columns", "line 1 .*'0,1,2,3'"),
        ("id,left,top\n0,1,1\n1,1,1\n2,1,1", "positions_columns", "'id,left,top'"),
        ("x,y,y\n0,1,1\n1,1,1\n2,1,1", "positions_columns", "'x,y,y'"),
        ("id,x,y,z\n0,1,1\n1,1,1\n2,1,1", "positions_columns", "'id,x,y,z'"),
        ("0.5;1.5\n1,234;2\n1;2", "positions_unclear", "Line 2 .*'1,234'"),
        ("950;0\n1.050;0\n1.150;0", "positions_unclear", "Line 2 .*'1.050'"),
        ('{"map":[0,1,3]}', "ledmap_outside", "for 4 pixels, but the strip has 3"),
        ("[1,0]", "ledmap_short", "for 2 pixels, .* to 3.* enter 0-1 as"),
        ("[0,2,2]", "ledmap_repeats", "position 2 twice"),
        ('{"map":[]}', "positions_empty", ""),
        ('{"map":[0,1.5,2]}', "ledmap_bad_value", "'1.5'"),
        ('{"map":[0,NaN,2]}', "ledmap_bad_value", "'NaN'"),
        ('{"map":[0,true,2]}', "ledmap_bad_value", "'true'"),
        ('{"width":-3,"map":[0,1,2]}', "ledmap_bad_value", "'-3'"),
        ('{"width":1%s,"map":[0,1,2]}' % ("0" * 5000), "ledmap_bad_value", "'1000"),
        ('{"width":2,"height":1,"map":[0,1,2]}', "ledmap_size", "3 cells"),
        ('{"leds":[0,1,2]}', "ledmap_no_map", ""),
        ('{"map":[0,\n1 2]}', "positions_broken", r"line 2, near '1 2\]}'"),
        ("[0,1," + "-1," * 20_000 + "2]", "positions_too_wide", "16384"),
        (xmodel(CustomModel="1,2"), "positions_count", "for 2 pixels, but .* has 3"),
        (xmodel(CustomModel="1,999999999"), "positions_count", "for 999999999"),
        (xmodel(CustomModel=",;,"), "positions_empty", ""),
        (xmodel(CustomModel="1,two,3"), "xmodel_bad_cell", "'two'"),
        (xmodel(CustomModelCompressed="1,0,0;3,1"), "xmodel_bad_cell", "'3,1'"),
        (xmodel(CustomModelCompressed="1,0,0;3,0,99999"), "positions_too_wide", ""),
        ("\n" + xmodel(CustomModel="1,2,3")[:-5], "positions_broken", "line 5"),
        ('<treemodel parm1="1" parm2="3"/>', "xmodel_not_custom", ""),
        ('<m><a CustomModel="3"/><b CustomModel="3"/></m>', "xmodel_not_custom", ""),
        (
            '<!DOCTYPE m [<!ENTITY e "1,2,3">]><custommodel CustomModel="&e;"/>',
            "xmodel_not_custom",
            "",
        ),
    ],
    ids=lambda value: ascii(value[:24]),
)
def test_fault_is_named(text, key, named):
    found, words = refusal(text, 3)
    assert found == key
    assert re.search(named, words), words


@pytest.mark.parametrize(
    ("start", "piece", "end"),
    [
        ("", "1,2\n", "x" * 200),
        ("", "1,2\n", ""),
        ("", "\n", ""),
        ("", " ", "x"),
        ("", "[", ""),
        ("", "[]", ""),
        ("", "1,", ""),
        ("", "1 ", "x"),
        ("1", "\t ", "x"),
        ("", "9", ""),
        ('{"map":', "[", ""),
        ('{"map":[', "-1,", "0]}"),
        ('{"map":[,', " ", ""),
        ("", "<a>", ""),
        ('<m CustomModel="', "|", '"/>'),
        ('<m CustomModel="', "1,", '"/>'),
        ('<m CustomModelCompressed="', "1,0,0;", '"/>'),
    ],
)
def test_longest_text_takes_little_memory(start, piece, end):
    text = start + piece * (1_999_900 // len(piece)) + end
    tracemalloc.start()
    try:
        refusal(text, 3)
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()


def test_longer_text_is_refused_with_the_limit():
    assert "2000000 characters" in refusal(ARMS.ljust(2_000_001), 4)[1]


PIECES = [*'012-.,;\t\n "[](){}<>#|e', "id,x,y\n", '"map":', "1,2\n", "1e308", "\0"]


@given(
    st.lists(st.sampled_from(PIECES), max_size=20).map("".join),
    st.integers(1, 3),
    st.sampled_from(UP_AXES),
)
def test_any_text_gives_finite_points_or_a_named_fault(text, count, up_axis):
    try:
        positions = read(text, count, up_axis)
    except OutputError:
        refusal(text, count)
    else:
        assert positions.points.shape == (3, len(positions.places))
        assert np.isfinite(positions.points).all()
