"""Compares every colour glyph of a font with Skia's picture of it.

    python3 tests/text/against_skia.py FAIRLINE FONT [SIZE] [--svg] [--keep FOLDER]

It needs fontTools, NumPy, Pillow and skia-python. With `--svg`, Fairline gets the font without its
COLR table, and so draws the SVG form of the glyphs whose COLR form Skia draws.

Both pictures are on white. Rasterizers differ along edges, so a pixel counts as wrong only if a
channel is more than 24 levels outside the range of the 3×3 pixels round it in the other picture.
A glyph passes if at most 0.2% of its pixels are wrong, and the mean difference is under 2 levels.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import skia
from fontTools.ttLib import TTFont
from numpy.lib.stride_tricks import sliding_window_view
from PIL import Image


def outside(one, other):
    near = sliding_window_view(np.pad(other, ((1, 1), (1, 1), (0, 0)), "edge"), (3, 3), (0, 1))
    return ((one < near.min((3, 4)) - 24) | (one > near.max((3, 4)) + 24)).any(2)


def colour_glyphs(font):
    if "CBDT" in font:
        return sorted(map(font.getGlyphID, font["CBDT"].strikeData[0]))
    records = font["COLR"].table.BaseGlyphList.BaseGlyphPaintRecord
    return sorted(font.getGlyphID(record.BaseGlyph) for record in records)


def save_without(source, tables, path):
    """Without names and characters, each glyph's picture is named for its id."""
    font = TTFont(source, lazy=True, recalcBBoxes=False)
    font.flavor = None
    for tag in tables:
        if tag in font:
            del font[tag]
    font.save(path)


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("fairline")
    parser.add_argument("font")
    parser.add_argument("size", type=int, nargs="?", default=64)
    parser.add_argument("--svg", action="store_true")
    parser.add_argument("--keep", type=Path, help="a folder for the pairs that differ")
    args = parser.parse_args()
    size, left, below = args.size, args.size // 4, args.size // 2
    side, means, failed = 7 * size // 4, [], []
    with tempfile.TemporaryDirectory() as scratch:
        ours, theirs, folder = (Path(scratch) / name for name in ("a.ttf", "b.ttf", "glyphs"))
        save_without(args.font, ["post", "cmap", "COLR" if args.svg else "SVG "], ours)
        save_without(args.font, ["SVG "], theirs)
        view = f"{-left},{-below},{side - left},{side - below}"
        flags = ["--font", ours, "--size", str(size), "--view", view, "--all-glyphs", folder]
        subprocess.run([args.fairline, "text", *flags], check=True)
        font = skia.Font(skia.Typeface.MakeFromFile(str(theirs)), size)
        font.setHinting(skia.FontHinting.kNone)
        for glyph in colour_glyphs(TTFont(theirs, lazy=True)):
            expected, blob = np.full((side, side, 4), 255, np.uint8), skia.TextBlobBuilder()
            blob.allocRunPos(font, [glyph], [(left, side - below)])
            canvas = skia.Canvas(expected, colorType=skia.kRGBA_8888_ColorType)
            canvas.drawTextBlob(blob.make(), 0, 0, skia.Paint())
            actual = np.array(Image.open(folder / f"{glyph:05}.png").convert("RGB"), np.int16)
            expected = expected[..., :3].astype(np.int16)
            means.append(np.abs(actual - expected).mean())
            wrong = outside(actual, expected) | outside(expected, actual)
            if wrong.mean() > 0.002 or means[-1] >= 2:
                failed.append(glyph)
                if args.keep:
                    pair = np.hstack([actual, expected]).astype(np.uint8)
                    Image.fromarray(pair).save(args.keep / f"{glyph}.png")
    print(f"{len(means) - len(failed)} of {len(means)} pass; the others: {failed[:40]}")
    print(f"mean difference {np.mean(means):.2f} levels, at worst {max(means):.2f}")
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
