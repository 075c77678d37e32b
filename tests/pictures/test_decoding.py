"""Picture files, fitted to a panel."""

from io import BytesIO
import random
import struct
import zlib

import numpy as np
from PIL import Image, ImageOps
import pytest

from custom_components.sk68xx.pictures.decoding import decode_picture, refit
from custom_components.sk68xx.pictures.picture import PictureError

RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
# IEC 61966-2-1 encodes half of full light as 0.7354.
HALF_LIGHT = 188
ANIMATED = ["GIF", "PNG", "WEBP"]


def saved(image, kind="PNG", **options):
    file = BytesIO()
    image.save(file, kind, **{"lossless": True} | options)
    return file.getvalue()


def animation(images, kind, milliseconds, **options):
    first, *rest = images
    return saved(
        first, kind, save_all=True, append_images=rest, duration=milliseconds, **options
    )


def art(width, height, seed=0):
    colors = np.random.default_rng(seed).integers(1, 4, (height, width, 3)) * 85
    return Image.fromarray(colors.astype(np.uint8))


def enlarged(image, width, height):
    return image.resize((width, height), Image.Resampling.NEAREST)


def film(picture):
    shape = (len(picture.seconds), picture.height, picture.width, 3)
    return np.frombuffer(picture.frames, np.uint8).reshape(shape).astype(int)


def shown(data, width=16, height=16):
    (frame,) = film(decode_picture(data, width, height))
    return frame


def refusal(data):
    with pytest.raises(PictureError) as caught:
        decode_picture(data, 16, 16)
    return caught.value.key


def png_chunk(kind, body):
    checksum = struct.pack(">I", zlib.crc32(kind + body))
    return struct.pack(">I", len(body)) + kind + body + checksum


def png_header(width, height):
    return png_chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0))


def png(*chunks):
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunks) + png_chunk(b"IDAT", b"")


def gif(width, height, *blocks):
    screen = struct.pack("<HHBBB", width, height, 128, 0, 0) + bytes(RED + BLUE)
    return b"GIF89a" + screen + b"".join(blocks) + b";"


def gif_frame(color=0, hundredths=10, left=0, top=0):
    """One pixel, as the codes clear, colour and end."""
    control = b"!\xf9\x04\x04" + struct.pack("<H", hundredths) + b"\0\0"
    place = b"," + struct.pack("<HHHHB", left, top, 1, 1, 0)
    return control + place + bytes([2, 2, 0x44 | color << 3, 1, 0])


@pytest.mark.parametrize("kind", ANIMATED)
def test_a_picture_of_the_panels_size_is_unchanged(kind):
    picture = decode_picture(saved(art(32, 8), kind), 32, 8)
    assert picture.frames == art(32, 8).tobytes()
    assert len({picture, decode_picture(saved(art(32, 8)), 32, 8)}) == 1


def test_every_level_is_kept():
    ramp = Image.frombytes("L", (16, 16), bytes(range(256)))
    assert (shown(saved(ramp)) == np.array(ramp)[..., None]).all()


@pytest.mark.parametrize("side", [5, 10, 23, 64, 333, 1025])
def test_pixel_art_is_sharp_at_whatever_size_it_was_saved(side):
    expected = np.pad(enlarged(art(5, 5), 15, 15), ((0, 1), (0, 1), (0, 0)))
    assert (shown(saved(enlarged(art(5, 5), side, side))) == expected).all()


def test_all_frames_of_pixel_art_share_one_grid():
    frames = [Image.new("RGB", (6, 6), RED), art(6, 6)]
    data = animation([enlarged(each, 60, 60) for each in frames], "GIF", 100)
    expected = [
        np.pad(enlarged(each, 12, 12), ((2, 2), (2, 2), (0, 0))) for each in frames
    ]
    assert (film(decode_picture(data, 16, 16)) == expected).all()


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
def test_fine_detail_keeps_its_light_and_the_picture_its_shape(kind):
    checks = Image.fromarray(np.indices((600, 1200)).sum(axis=0) % 2 == 0).convert("L")
    frame = shown(saved(checks, kind, quality=100), 32, 8)
    assert abs(frame[:, 8:24] - HALF_LIGHT).max() <= 1
    assert not frame[:, :8].any()
    assert not frame[:, 24:].any()


def test_a_sliver_keeps_one_row():
    assert shown(saved(art(3000, 2))).any(axis=(1, 2)).sum() == 1


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP"])
@pytest.mark.parametrize("orientation", range(10))
def test_exif_orientation(kind, orientation):
    exif = Image.Exif()
    exif[0x112] = orientation
    data = saved(art(8, 4), kind, exif=exif)
    upright = ImageOps.exif_transpose(Image.open(BytesIO(data)))
    assert (shown(data, *upright.size) == np.array(upright)).all()


def test_damaged_exif_is_ignored():
    data = saved(art(16, 16), exif=b"Exif\0\0nonsense")
    assert (shown(data) == np.array(art(16, 16))).all()


@pytest.mark.parametrize(
    ("mode", "color", "kind", "options", "expected"),
    [
        ("RGBA", (255, 0, 0, 128), "PNG", {}, (HALF_LIGHT, 0, 0)),
        ("RGBA", (255, 0, 0, 128), "WEBP", {}, (HALF_LIGHT, 0, 0)),
        ("RGBA", (255, 255, 255, 0), "PNG", {}, 0),
        ("LA", (255, 128), "PNG", {}, HALF_LIGHT),
        ("RGB", RED, "PNG", {"transparency": RED}, 0),
        ("RGB", RED, "WEBP", {"lossless": False, "quality": 100}, RED),
        ("P", RED, "GIF", {"transparency": 0}, 0),
        ("P", RED, "PNG", {"transparency": b"\x80"}, (HALF_LIGHT, 0, 0)),
        ("1", 1, "PNG", {}, 255),
        ("L", 100, "JPEG", {}, 100),
        ("I;16", 100 * 257, "PNG", {}, 100),
        ("I;16", 30000, "PNG", {"transparency": 30000}, 0),
        ("CMYK", (0, 255, 255, 0), "JPEG", {"progressive": True}, RED),
    ],
)
def test_colour_modes_and_transparency(mode, color, kind, options, expected):
    # The second size is no grid of squares, so it is averaged.
    for size in ((16, 16), (701, 699)):
        data = saved(Image.new(mode, size, color), kind, **options)
        assert abs(shown(data) - expected).max() <= 1


@pytest.mark.parametrize("kind", ANIMATED)
def test_animation(kind):
    frames = [art(8, 8, seed) for seed in range(4)]
    picture = decode_picture(animation(frames, kind, [20, 500, 10, 70]), 8, 8)
    assert picture.frames == b"".join(each.tobytes() for each in frames)
    assert picture.seconds == (0.02, 0.5, 0.1, 0.07)


@pytest.mark.parametrize("kind", ANIMATED)
def test_a_sprite_leaves_no_trail(kind):
    frames = [Image.new("RGBA", (4, 1)) for _ in range(4)]
    for place, frame in enumerate(frames):
        frame.putpixel((place, 0), (*GREEN, 255))
    data = animation(frames, kind, 50, disposal=2 if kind == "GIF" else 1)
    assert (film(decode_picture(data, 4, 1))[:, 0, :, 1] == 255 * np.eye(4)).all()


def test_the_still_of_an_animated_png_is_left_out():
    frames = [art(8, 8, seed) for seed in range(3)]
    picture = decode_picture(animation(frames, "PNG", 50, default_image=True), 8, 8)
    assert picture.frames == frames[1].tobytes() + frames[2].tobytes()


def test_a_phones_second_picture_is_no_animation():
    frames = [Image.new("L", (16, 16), level) for level in (200, 50)]
    assert (shown(animation(frames, "MPO", 0)) == 200).all()


def test_equal_frames_become_one_and_odd_blocks_are_skipped():
    data = gif(1, 1, gif_frame(0, 0), b"\0!\xfe\0", gif_frame(0, 5), gif_frame(1, 3))
    picture = decode_picture(data, 1, 1)
    assert (picture.frames, picture.seconds) == (bytes(RED + BLUE), (0.15, 0.03))


def test_a_long_animation_is_thinned_evenly_and_keeps_its_length():
    frames = [Image.new("L", (2, 2), level) for level in range(250)]
    milliseconds = [2000 if level == 100 else 40 for level in range(250)]
    picture = decode_picture(animation(frames, "GIF", milliseconds), 64, 64)
    levels = film(picture)[:, 0, 0, 0]
    assert 490_000 < len(picture.frames) <= 512_000
    assert sum(picture.seconds) == pytest.approx(sum(milliseconds) / 1000)
    assert 0 < np.diff(levels).min() <= np.diff(levels).max() < 12
    assert levels[np.argmax(picture.seconds)] == 100


def test_limits_are_exact():
    small = saved(Image.new("RGB", (1, 1), RED))
    assert (shown(small.ljust(10 << 20, b"\0")) == RED).all()
    assert refusal(small.ljust((10 << 20) + 1, b"\0")) == "picture_too_large"
    assert (shown(saved(Image.new("L", (5000, 5000), 90), "JPEG")) == 90).all()
    assert refusal(png(png_header(5000, 5001))) == "picture_too_many_pixels"


def _resized(kind, marker, skip, size, **options):
    data = saved(art(4, 4), kind, **options)
    at = data.index(marker) + skip
    return data[:at] + size + data[at + len(size) :]


HUGE = {
    "png": png(png_header(60_000, 60_000)),
    "png with a second header": png(png_header(1, 1), png_header(9000, 9000)),
    "png of one column": png(png_header(1, 20_000_000)),
    "png frames": png(png_header(999, 999), png_chunk(b"acTL", b"\0\0\1\0\0\0\0\0")),
    "gif": gif(13_000, 13_000, gif_frame()),
    "gif frames": gif(1000, 1000, gif_frame() * 101),
    "bmp": _resized("BMP", b"BM", 18, struct.pack("<II", 9000, 9000)),
    "icon that lies": b"\0\0\1\0\1\0"
    + struct.pack("<4B2H2I", 16, 16, 0, 0, 1, 32, 99, 22)
    + png(png_header(9000, 9000)),
    "avif": _resized("AVIF", b"ispe", 8, struct.pack(">II", 4000, 4000)),
    "progressive jpeg": _resized(
        "JPEG", b"\xff\xc2", 5, struct.pack(">HH", 6048, 8064), progressive=True
    ),
    "jpeg of a scan for each colour": _resized(
        "JPEG", b"\xff\xc2", 5, struct.pack(">HH", 6048, 8064), progressive=True
    )
    .replace(b"\xff\xc2", b"\xff\xc0")
    .replace(b"\xda\0\x0c\3", b"\xda\0\x08\1"),
    "gif that grows": gif(1, 1, gif_frame(), gif_frame(left=9000, top=9000)),
    "jpeg": _resized("JPEG", b"\xff\xc0", 5, b"\xf0\0\xf0\0"),
    "lossless webp": _resized("WEBP", b"VP8L", 9, b"\xff\xff\xff\x0f"),
    "lossy webp": _resized("WEBP", b"VP8 ", 14, b"\xff\x3f\xff\x3f", lossless=False),
    "webp frames": _resized(
        "WEBP",
        b"VP8X",
        12,
        b"\0\x10\0" * 2,
        save_all=True,
        append_images=[art(4, 4, 1)],
    ),
}


@pytest.mark.parametrize("name", HUGE)
def test_too_many_pixels_are_refused_before_a_canvas_is_made(name, monkeypatch):
    def small_only(make):
        def checked(mode, size, *rest):
            assert size[0] * size[1] <= 1_000_000
            return make(mode, size, *rest)

        return checked

    for maker in ("new", "fill"):
        monkeypatch.setattr(Image.core, maker, small_only(getattr(Image.core, maker)))
    assert refusal(HUGE[name]) == "picture_too_many_pixels"


def test_other_files_are_unreadable():
    others = [saved(art(8, 8), kind) for kind in ("TIFF", "PPM", "TGA", "EPS", "DIB")]
    hidden_frame = gif(1, 1, b"!\x01\0", gif_frame())
    for data in (b"", b"<svg/>", b"RIFF\0\0\0\0WAVE", gif(1, 1), hidden_frame, *others):
        assert refusal(data) == "picture_unreadable"


def test_a_flood_of_metadata_is_refused():
    jpeg, still = saved(art(4, 4), "JPEG"), saved(art(4, 4))
    for data in (
        jpeg[:2] + b"\xff\xe5\0\2" * 100_001 + jpeg[2:],
        still[:-12] + png_chunk(b"abCd", b"") * 150_001 + still[-12:],
        gif(1, 1, b"!\xfe" + b"\1a" * 150_001 + b"\0", gif_frame()),
        gif(1, 1, gif_frame() * 10_001),
    ):
        assert refusal(data) == "picture_too_many_parts"


@pytest.mark.parametrize("kind", [*ANIMATED, "JPEG", "BMP", "ICO", "AVIF"])
def test_half_a_file_is_unreadable(kind):
    data = saved(art(64, 64), kind, sizes=[(64, 64)])
    assert refusal(data[: len(data) // 2]) == "picture_unreadable"


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", [*ANIMATED, "MPO", "AVIF"])
def test_damage_gives_a_picture_or_a_refusal(kind):
    whole = animation([art(6, 6, seed) for seed in range(3)], kind, 50)
    chance, refused = random.Random(1), 0
    for _ in range(150):
        data = bytearray(whole)
        data[chance.randrange(len(data))] = chance.randrange(256)
        try:
            picture = decode_picture(bytes(data), 8, 8)
        except PictureError:
            refused += 1
        else:
            assert len(picture.frames) == 192 * len(picture.seconds) > 0
    assert refused


@pytest.mark.parametrize(
    ("size", "before", "after"),
    [
        ((8, 8), (32, 8), (16, 16)),
        ((8, 8), (16, 16), (32, 8)),
        ((16, 4), (16, 16), (32, 8)),
        ((5, 5), (32, 5), (10, 10)),
        ((32, 32), (32, 32), (8, 8)),
        ((8, 8), (8, 8), (8, 8)),
    ],
)
def test_refitting_is_like_decoding_for_the_new_panel(size, before, after):
    data = animation([art(*size, seed) for seed in range(2)], "PNG", [50, 80])
    assert refit(decode_picture(data, *before), *after) == decode_picture(data, *after)


def test_refitting_keeps_the_bound_and_a_dark_picture():
    frames = [art(4, 4, seed) for seed in range(100)]
    picture = refit(decode_picture(animation(frames, "GIF", 50), 4, 4), 64, 64)
    assert len(picture.frames) <= 512_000
    assert sum(picture.seconds) == pytest.approx(5)
    dark = decode_picture(saved(Image.new("L", (1, 1))), 32, 8)
    assert refit(dark, 1, 64).frames == bytes(192)


@pytest.mark.parametrize(
    ("kind", "options"), [("BMP", {}), ("ICO", {}), ("ICO", {"bitmap_format": "bmp"})]
)
def test_bitmaps_and_icons(kind, options):
    assert (shown(saved(art(16, 16), kind, **options)) == art(16, 16)).all()


def test_the_icon_that_was_drawn_for_the_panel_is_taken():
    data = saved(art(32, 32), "ICO", append_images=[art(16, 16, 1)])
    assert (shown(data) == art(16, 16, 1)).all()
    assert (shown(data, 64, 64) == enlarged(art(32, 32), 64, 64)).all()


def test_avif():
    frames = [Image.new("RGB", (16, 16), color) for color in (RED, BLUE)]
    assert abs(shown(saved(frames[0], "AVIF")) - RED).max() <= 3
    picture = decode_picture(animation(frames, "AVIF", [50, 80]), 1, 1)
    assert abs(film(picture)[:, 0, 0] - [RED, BLUE]).max() <= 3
    assert picture.seconds == (0.05, 0.08)


def test_a_phones_photo():
    data = saved(Image.new("L", (8064, 6048), 90), "JPEG")
    assert (shown(data.ljust(32 << 20, b"\0"))[2:14] == 90).all()
    assert refusal(data.ljust((32 << 20) + 1, b"\0")) == "picture_too_large"


def test_a_sticker():
    dots = (gif_frame(1, 4, left=2 * n, top=n) for n in range(120))
    data = gif(480, 480, *dots)
    assert sum(decode_picture(data, 16, 16).seconds) == pytest.approx(4.8)


@pytest.mark.parametrize("ink", [(0, 0, 0), (0x23, 0x1F, 0x20)])
def test_a_black_icon_is_a_shape(ink):
    icon = Image.new("RGBA", (3, 1), (255, 255, 255, 0))
    icon.putpixel((0, 0), (*ink, 255))
    icon.putpixel((1, 0), (*ink, 128))
    picture = decode_picture(saved(icon), 3, 1)
    assert picture.is_shape
    assert (film(picture)[0, 0].T == [255, HALF_LIGHT, 0]).all()
    assert refit(picture, 6, 2) == decode_picture(saved(icon), 6, 2)


@pytest.mark.parametrize(
    "dots",
    [
        "000000ff 000000ff",
        "00000000 00000000",
        "00000000 000030ff",
        "00000000 808080ff",
    ],
)
def test_other_dark_pictures_are_no_shape(dots):
    data = saved(Image.frombytes("RGBA", (2, 1), bytes.fromhex(dots)))
    assert not decode_picture(data, 2, 1).is_shape


@pytest.mark.parametrize("panel", [(8, 8), (16, 16), (32, 8)])
@pytest.mark.parametrize(("pitch", "line"), [(5, 1), (4, 1), (10, 2)])
@pytest.mark.parametrize(("before", "after"), [(0, 1), (1, 0), (1, 1), (0, 0)])
def test_grid_lines_are_left_out(panel, pitch, line, before, after):
    frames = [art(8, 8), Image.new("RGB", (8, 8))]
    frames[1].putpixel((2, 5), RED)
    side, lined = 8 * pitch + line, []
    is_line = np.arange(side) % pitch < line
    kept = slice(0 if before else line, side if after else side - line)
    for frame in frames:
        dots = np.array(enlarged(frame, 8 * pitch, 8 * pitch))
        dots = np.pad(dots, ((0, line), (0, line), (0, 0)))
        dots[is_line] = dots[:, is_line] = 40 * before
        lined.append(Image.fromarray(dots[kept, kept]))
    expected = decode_picture(animation(frames, "GIF", 50), *panel)
    assert decode_picture(animation(lined, "GIF", 50), *panel) == expected


@pytest.mark.parametrize(("bits", "row"), [(2, b"\x60"), (4, b"\x1a")])
def test_the_transparent_level_of_a_few_greys(bits, row):
    data = png(
        png_chunk(b"IHDR", struct.pack(">IIBBBBB", 2, 1, bits, 0, 0, 0, 0)),
        png_chunk(b"tRNS", b"\0\1"),
        png_chunk(b"IDAT", zlib.compress(b"\0" + row)),
    )
    assert (shown(data, 2, 1)[0].T == [0, 170]).all()
