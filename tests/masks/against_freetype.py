"""Compares whole atlases with FreeType, and distance fields with fontTools and shapely.

    python3 tests/masks/against_freetype.py target/debug/fairline [CHECK...]

It prints the figures of docs/masks.md, and exits 1 if any is past its bound. It needs Debian's
fonts-liberation, fonts-mona, fonts-terminus-otb and fonts-urw-base35.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import freetype as ft
import numpy as np
import shapely
from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont
from PIL import Image
from scipy import ndimage

FONTS = Path(__file__).parents[2] / "fonts"
DEJAVU, CANTARELL = FONTS / "DejaVuSans.ttf", FONTS / "Cantarell-Regular.otf"
INTER = FONTS / "Inter-roman.var.ttf"
SYSTEM = Path("/usr/share/fonts")
LIBERATION = SYSTEM / "truetype/liberation/LiberationSerif-Regular.ttf"
TYPE1 = SYSTEM / "type1/urw-base35/NimbusRoman-Regular.t1"
TERMINUS = SYSTEM / "opentype/terminus/terminus-normal.otb"
MONA = SYSTEM / "truetype/mona/mona.ttf"
LIGHT = ft.FT_LOAD_TARGET_LIGHT | ft.FT_LOAD_FORCE_AUTOHINT
MAGNIFIED = 8
faults = []


def report(what, **figures):
    """Each figure is a value and the most that it may be."""
    print(f"{what}: " + ", ".join(f"{name} {value:.4g}" for name, (value, _) in figures.items()))
    faults.extend(f"{what}: {name}" for name, (value, most) in figures.items() if value > most)


def atlas(font, size, *flags):
    """For each character: its levels, left, top and advance."""
    with tempfile.TemporaryDirectory() as folder:
        command = [PROGRAM, "atlas", "--font", font, "--size", size, "--no-kerning", *flags]
        subprocess.run(list(map(str, command)), cwd=folder, check=True, stdout=subprocess.DEVNULL)
        metrics = json.loads(Path(folder, "atlas.json").read_text())
        pages = [np.array(Image.open(Path(folder, page))) for page in metrics["pages"]]
    glyphs = {}
    for own in metrics["glyphs"]:
        levels = pages[own["page"]][own["y"] :, own["x"] :][: own["height"], : own["width"]]
        glyphs[own["character"]] = (levels, own["left"], own["top"], own["advance"])
    return glyphs


def freetype(face, character, load, mode=ft.FT_RENDER_MODE_NORMAL, embolden=0):
    face.load_char(character, load)
    slot = face.glyph
    if embolden:
        ft.raw._lib.FT_Outline_Embolden(ft.byref(slot.outline._FT_Outline), ft.FT_Pos(embolden))
    slot.render(mode)
    bitmap = slot.bitmap
    levels = np.array(bitmap.buffer, np.uint8).reshape(bitmap.rows, bitmap.pitch)
    if bitmap.pixel_mode == ft.FT_PIXEL_MODE_MONO:
        levels = 255 * np.unpackbits(levels, axis=1)
    return levels[:, : bitmap.width], slot.bitmap_left, slot.bitmap_top, slot.advance.x / 64


def finely(face, character, load, **more):
    """FreeType flattens coarsely, so its outline, once hinted, is drawn large and averaged."""
    scale = MAGNIFIED << 16
    face.set_transform(ft.Matrix(scale, 0, 0, scale), ft.Vector(0, 0))
    levels, left, top, advance = freetype(face, character, load, **more)
    before = np.array([-top % MAGNIFIED, left % MAGNIFIED])
    levels = np.pad(levels, np.transpose([before, -(before + levels.shape) % MAGNIFIED]))
    rows, columns = np.array(levels.shape) // MAGNIFIED
    levels = levels.reshape(rows, MAGNIFIED, columns, MAGNIFIED).mean(axis=(1, 3)).round()
    return levels, left // MAGNIFIED, -(-top // MAGNIFIED), advance / MAGNIFIED


def aligned(*masks):
    """The masks on one grid."""
    left, top = min(own[1] for own in masks), max(own[2] for own in masks)
    width = max(own[1] + own[0].shape[1] for own in masks) - left
    height = top - min(own[2] - own[0].shape[0] for own in masks)
    grids = [np.zeros((height, width), int) for _ in masks]
    for grid, (levels, x, y, *_) in zip(grids, masks, strict=True):
        grid[top - y :, x - left :][: levels.shape[0], : levels.shape[1]] = levels
    return grids


def differences(font, sizes, flags, load, draw=freetype, **more):
    """The differences at the inked pixels, each glyph's worst, and how many advances differ."""
    face, pixels, worst, advances = ft.Face(str(font)), [], [], 0
    for size in sizes:
        face.set_pixel_sizes(0, size)
        for character, ours in atlas(font, size, *flags).items():
            theirs = draw(face, character, load, **more)
            a, b = aligned(ours, theirs)
            pixels.append(abs(a - b)[(a > 0) | (b > 0)])
            worst.append(pixels[-1].max(initial=0))
            advances += ours[3] != theirs[3]
    return np.concatenate(pixels), np.array(worst), advances


def hinting():
    """A point that is hinted to another pixel would differ by over a hundred levels."""
    for font in [DEJAVU, LIBERATION, CANTARELL]:
        for mode, load in [("light", LIGHT), ("full", 0)]:
            flags = ["--hinting", mode]
            pixels, worst, advances = differences(font, range(9, 25), flags, load, finely)
            figures = {"mean": (pixels.mean(), 1), "worst": (worst.max(), 12)}
            if mode == "full":
                figures["other advances"] = (advances, 0)
            report(f"{font.name}, hinting {mode}", **figures)


def one_bit():
    for font in [DEJAVU, LIBERATION]:
        flags, mono = ["--hinting", "full", "--mono"], ft.FT_RENDER_MODE_MONO
        pixels, _, advances = differences(
            font, range(9, 25), flags, ft.FT_LOAD_TARGET_MONO, mode=mono
        )
        share = {"% of ink that differs": (100 * (pixels > 0).mean(), 3)}
        report(f"{font.name}, one bit", **share, advances=(advances, 0))


def other_fonts():
    pixels, worst, _ = differences(TYPE1, [64], ["--all"], ft.FT_LOAD_NO_HINTING)
    report("Type 1", mean=(pixels.mean(), 3), worst=(worst.max(), 48))
    pixels, _, advances = differences(TERMINUS, [12, 16, 32], ["--ranges", "U+20-7E,U+A0-17F"], 0)
    report("Terminus", worst=(pixels.max(), 0), advances=(advances, 0))
    # The index of its last strike is cut short.
    pixels, _, advances = differences(MONA, [12, 16], ["--chars", "Ag明体№", "--strikes"], 0)
    report("Mona's strikes", worst=(pixels.max(), 0), advances=(advances, 0))
    for font in [DEJAVU, CANTARELL]:
        flags, load = ["--embolden", 0.04], ft.FT_LOAD_NO_HINTING
        pixels, worst, _ = differences(font, [50], flags, load, embolden=128)
        report(f"{font.name}, emboldened", mean=(pixels.mean(), 3), worst=(worst.max(), 128))


class RingPen(BasePen):
    def __init__(self, glyphs, scale):
        super().__init__(glyphs)
        self.rings, self.scale = [], scale

    def _moveTo(self, point):
        self.rings.append([np.array([point]) * self.scale])

    def _lineTo(self, point):
        self.rings[-1].append(np.array([point]) * self.scale)

    def _curveToOne(self, *points):
        t = np.linspace(0, 1, 129)[1:, None]
        weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
        self.rings[-1].append(weights @ np.array([self._getCurrentPoint(), *points]) * self.scale)


def winding(rings, x, y):
    a, b = np.vstack(rings), np.vstack([np.roll(ring, -1, axis=0) for ring in rings])
    side = (b[:, 0] - a[:, 0]) * (y - a[:, 1]) - (b[:, 1] - a[:, 1]) * (x - a[:, 0])
    up, down = (a[:, 1] <= y) & (b[:, 1] > y), (a[:, 1] > y) & (b[:, 1] <= y)
    return (up & (side > 0)).sum() - (down & (side < 0)).sum()


def ink(glyphs, name, scale):
    """What the non-zero rule fills."""
    pen = RingPen(glyphs, scale)
    glyphs[name].draw(pen)
    rings = [np.vstack(ring) for ring in pen.rings if len(ring) > 2]
    lines = shapely.union_all([shapely.LinearRing(ring) for ring in rings])
    faces = shapely.polygonize([lines]).geoms
    return shapely.union_all(
        [own for own in faces if winding(rings, *own.point_on_surface().coords[0])]
    )


def single_channel():
    for font, weight, size, span in [
        (DEJAVU, 400, 32, 4),
        (CANTARELL, 400, 48, 2),
        (INTER, 900, 32, 8),
    ]:
        face, worst = TTFont(font), 0
        glyphs = face.getGlyphSet(location={"wght": weight} if font == INTER else None)
        fields = atlas(font, size, "--field", "sdf", "--range", span, "--weight", weight)
        for character, (levels, left, top, _) in fields.items():
            if not levels.size:
                continue
            shape = ink(glyphs, face.getBestCmap()[ord(character)], size / face["head"].unitsPerEm)
            # One pixel more on each side shows that the mask covers the whole field.
            levels = np.pad(levels, 1)
            rows, columns = np.indices(levels.shape)
            x, y = left + columns - 0.5, top - rows + 0.5
            distance = shapely.distance(shapely.points(x, y), shape.boundary)
            distance *= np.where(shapely.contains_xy(shape, x, y), 1, -1)
            worst = max(worst, abs(np.clip(255 * (0.5 + distance / span), 0, 255) - levels).max())
        report(f"{font.name}, sdf of range {span}", **{"worst level": (worst, 1)})


def magnified(levels, left, top, _):
    """Where the median of the bilinear interpolation is above half."""
    size = (MAGNIFIED * levels.shape[1], MAGNIFIED * levels.shape[0])
    channels = np.moveaxis(np.atleast_3d(levels), 2, 0).astype(np.float32)
    large = np.sort([Image.fromarray(own).resize(size, Image.BILINEAR) for own in channels], axis=0)
    return 255 * (large[len(large) // 2] > 127.5), MAGNIFIED * left, MAGNIFIED * top


def multi_channel():
    """A pixel is wrong if the exact mask covers it wholly or not at all and the field disagrees,
    and a blemish if it is also over two pixels, a quarter of a texel, from the true edge."""
    for font, flags in [(CANTARELL, []), (INTER, ["--weight", 700]), (LIBERATION, [])]:
        flags = [*flags, *(["--all"] if "whole" in sys.argv else [])]
        exact = atlas(font, 32 * MAGNIFIED, "--page-size", 4096, *flags)
        counts, area = {}, sum(int(own[0].sum()) for own in exact.values()) / 255
        for kind in ["sdf", "msdf"]:
            wrong = blemished = 0
            for character, field in atlas(font, 32, "--field", kind, *flags).items():
                if field[0].size:
                    ours, true = aligned(magnified(*field), exact[character])
                    errors = abs(ours - true) == 255
                    wrong += errors.sum()
                    if errors.any():
                        near = ndimage.maximum_filter(true, 5) != ndimage.minimum_filter(true, 5)
                        blemished += (errors & ~near).any()
            counts[kind] = (100 * wrong / area, 100 * blemished / len(exact))
        (plain, plain_blemished), (wrong, blemished) = counts["sdf"], counts["msdf"]
        figures = {"% wrong": (wrong, plain / 2), "% of glyphs blemished": (blemished, 5)}
        report(f"{font.name}, {len(exact)} glyphs, msdf", **figures)
        print(f"  sdf: % wrong {plain:.4g}, % of glyphs blemished {plain_blemished:.4g}")


if __name__ == "__main__":
    PROGRAM = Path(sys.argv[1]).resolve()
    for check in [hinting, one_bit, other_fonts, single_channel, multi_channel]:
        if set(sys.argv[2:]) <= {"whole"} or check.__name__ in sys.argv:
            check()
    sys.exit("\n".join(["Past their bounds:", *faults]) if faults else 0)
