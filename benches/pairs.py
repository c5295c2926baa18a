"""The jobs of growth.py that compare two files. Each writes a pair, and gives its command."""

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


JOBS: list[tuple[str, int, Callable[[Path, int], str]]] = [
    ("`diff --shift`, lines of text", 50, moved_text),
    ("`diff`, glyphs of two fonts", 5000, redrawn_font),
]
