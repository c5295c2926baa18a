"""The jobs of growth.py that read several files. Each writes them, and gives its command."""

import shutil
from collections.abc import Callable
from pathlib import Path

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from PIL import Image, ImageDraw, ImageFont
from process import ROOT


def moved_text(folder: Path, lines: int) -> str:
    font = ImageFont.truetype(ROOT / "fonts/DejaVuSans.ttf", 16)
    for name, left in (("a.png", 8), ("b.png", 10)):
        page = Image.new("L", (800, 20 * lines + 16), 255)
        for line in range(lines):
            text = "Sphinx of black quartz, judge my vow. " * 2
            ImageDraw.Draw(page).text((left, 8 + 20 * line), text, 0, font)
        page.save(folder / name)
    return "diff a.png b.png --shift 3"


def redrawn_font(folder: Path, count: int) -> str:
    """Each outline starts at another point, so every glyph has to be drawn."""
    names = [".notdef", *(f"g{index}" for index in range(count))]
    for name, start in (("a.ttf", 0), ("b.ttf", 1)):
        glyphs = {}
        for index, glyph in enumerate(names):
            corners = [(0, 0), (index % 900, 700), (900, index % 500)]
            pen = TTGlyphPen(None)
            pen.moveTo(corners[start])
            pen.lineTo(corners[start - 2])
            pen.lineTo(corners[start - 1])
            pen.closePath()
            glyphs[glyph] = pen.glyph()
        builder = FontBuilder(1000)
        builder.setupGlyphOrder(names)
        builder.setupCharacterMap(dict(enumerate(names[1:], 0x20000)))
        builder.setupGlyf(glyphs)
        builder.setupHorizontalMetrics(dict.fromkeys(names, (1000, 0)))
        builder.setupHorizontalHeader(ascent=800, descent=-200)
        builder.save(folder / name)
    return "diff a.ttf b.ttf"


def mixed_folders(folder: Path, count: int) -> str:
    """GIF and TIFF files in turn, each with a section of its own in `allowances.ini`."""
    names = [f"{index}.{('gif', 'tiff')[index % 2]}" for index in range(count)]
    for side, level in (("expected", 100), ("actual", 104)):
        (folder / f"{side}{count}").mkdir()
        for name in names:
            Image.new("L", (64, 64), level).save(folder / f"{side}{count}" / name)
    rules = "".join(f"[{name}]\nflat = 4\n" for name in names)
    (folder / f"expected{count}/allowances.ini").write_text(rules)
    return f"diff expected{count} actual{count}"


def icons(folder: Path, count: int) -> str:
    (folder / f"icons{count}").mkdir()
    for index in range(count):
        shutil.copy(ROOT / "examples/data/harbour.svg", folder / f"icons{count}/{index}.svg")
    return f"render icons{count} --width 48 -o pictures{count}"


JOBS: list[tuple[str, int, Callable[[Path, int], str]]] = [
    ("`diff --shift`, lines of text", 50, moved_text),
    ("`diff`, glyphs of two fonts", 5000, redrawn_font),
    ("`diff`, GIF and TIFF files with allowances", 300, mixed_folders),
    ("`render`, files in a folder", 100, icons),
]
