"""Compares every colour glyph of a font with Skia's picture of it.

    python3 tests/text/against_skia.py FAIRLINE FONT [SIZE] [--svg] [--keep FOLDER]

It needs fontTools, NumPy, Pillow and skia-python. With `--svg`, Fairline gets the font without its
COLR table, and so draws the SVG form of the glyphs whose COLR form Skia draws.

Both pictures are on white. Rasterizers differ along edges, so a pixel counts as wrong only if a
channel is more than 24 levels outside the range of the 3×3 pixels round it in the other picture.
A glyph passes if its wrong pixels are at most 0.5% of an em square, and its inked pixels differ by
less than 4 levels on average.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import skia
from fontTools.ttLib import TTFont
from PIL import Image


def outside(one, other):
    near = [np.roll(other, (y, x), (0, 1)) for y in (-1, 0, 1) for x in (-1, 0, 1)]
    return ((one < np.min(near, 0) - 24) | (one > np.max(near, 0) + 24)).any(2)


def colour_glyphs(font):
    if "CBDT" in font:
        return sorted(map(font.getGlyphID, font["CBDT"].strikeData[0]))
    records = font["COLR"].table.BaseGlyphList.BaseGlyphPaintRecord
    return sorted(font.getGlyphID(record.BaseGlyph) for record in records)


def save_without(source, table, path):
    """Every glyph also gets an advance of two ems, so that a row of them lies on a grid."""
    font = TTFont(source, lazy=True, recalcBBoxes=False)
    font.flavor = None
    if table in font:
        del font[table]
    metrics, advance = font["hmtx"].metrics, 2 * font["head"].unitsPerEm
    metrics.update({name: (advance, left) for name, (_, left) in metrics.items()})
    font.save(path)


def pictures(fairline, font, glyphs, size):
    """Each is two ems square, with the origin a quarter of the way in and up."""
    for first in range(0, len(glyphs), 500):
        row, file = glyphs[first : first + 500], font.with_suffix(".png")
        low = -(size // 2)
        view = f"{low},{low},{low + 2 * size * len(row)},{low + 2 * size}"
        flags = ["--font", font, "--size", str(size), "--view", view, "-o", file]
        subprocess.run([fairline, "text", "--glyphs", ",".join(map(str, row)), *flags], check=True)
        yield from np.hsplit(np.array(Image.open(file).convert("RGB"), np.int16), len(row))


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("fairline")
    parser.add_argument("font")
    parser.add_argument("size", type=int, nargs="?", default=64)
    parser.add_argument("--svg", action="store_true")
    parser.add_argument("--keep", type=Path, help="a folder for the pairs that differ")
    args = parser.parse_args()
    size, means, failed = args.size, [], []
    with tempfile.TemporaryDirectory() as scratch:
        ours, theirs = Path(scratch) / "ours.ttf", Path(scratch) / "theirs.ttf"
        save_without(args.font, "COLR" if args.svg else "SVG ", ours)
        save_without(args.font, "SVG ", theirs)
        font = skia.Font(skia.Typeface.MakeFromFile(str(theirs)), size)
        font.setHinting(skia.FontHinting.kNone)
        glyphs = colour_glyphs(TTFont(theirs, lazy=True))
        for glyph, actual in zip(glyphs, pictures(args.fairline, ours, glyphs, size), strict=True):
            expected, blob = np.full((2 * size, 2 * size, 4), 255, np.uint8), skia.TextBlobBuilder()
            blob.allocRunPos(font, [glyph], [(size // 2, 2 * size - size // 2)])
            canvas = skia.Canvas(expected, colorType=skia.kRGBA_8888_ColorType)
            canvas.drawTextBlob(blob.make(), 0, 0, skia.Paint())
            expected = expected[..., :3].astype(np.int16)
            inked = (np.minimum(actual, expected) < 255).any(2)
            means.append(np.abs(actual - expected)[inked].mean() if inked.any() else 0)
            wrong = outside(actual, expected) | outside(expected, actual)
            if wrong.sum() > 0.005 * size**2 or means[-1] >= 4:
                failed.append(glyph)
                if args.keep:
                    pair = np.hstack([actual, expected]).astype(np.uint8)
                    Image.fromarray(pair).save(args.keep / f"{glyph}.png")
    print(f"{len(means) - len(failed)} of {len(means)} pass; the others: {failed[:40]}")
    print(f"mean difference {np.mean(means):.2f} levels, at worst {max(means):.2f}")
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
