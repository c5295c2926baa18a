"""Writes the tiny fonts in this folder, each of whose glyphs holds one trap for a font reader.

Run it from anywhere; it needs fontTools. Every glyph is made of boxes, 1000 units to the em, so
the tests can state where its ink must be.
"""

from collections import OrderedDict
from pathlib import Path

from fontTools import varLib
from fontTools.designspaceLib import AxisDescriptor, AxisMappingDescriptor
from fontTools.fontBuilder import FontBuilder
from fontTools.misc.psCharStrings import T2CharString
from fontTools.pens.ttGlyphPen import TTGlyphPointPen
from fontTools.ttLib import TTCollection, TTFont, newTable
from fontTools.ttLib.tables import _g_l_y_f as glyf
from fontTools.ttLib.tables.S_V_G_ import SVGDocument
from fontTools.ttLib.tables.sbixGlyph import Glyph as Bitmap
from fontTools.ttLib.tables.sbixStrike import Strike

HERE = Path(__file__).parent
ADVANCE = 600
# A PNG file of one grey pixel.
PIXEL = bytes.fromhex(
    "89504e470d0a1a0a0000000d49484452000000010000000108000000003a7e9b55"
    "0000000a49444154789c636000000002000148afa4710000000049454e44ae426082"
)


def box(x0, y0, x1, y1):
    """Clockwise, as TrueType wants."""
    return [(x0, y0), (x0, y1), (x1, y1), (x1, y0)]


def simple(*contours):
    pen = TTGlyphPointPen(None)
    for contour in contours:
        pen.beginPath()
        for point in contour:
            pen.addPoint(point, "line")
        pen.endPath()
    return pen.glyph()


def composite(*components):
    glyph = glyf.Glyph()
    glyph.numberOfContours, glyph.components = -1, []
    for fields in components:
        glyph.components.append(glyf.GlyphComponent())
        vars(glyph.components[-1]).update({"glyphName": "a", "flags": 0} | fields)
    return glyph


def start(family, names, is_truetype):
    builder = FontBuilder(1000, isTTF=is_truetype)
    builder.updateHead(created=3_000_000_000, modified=3_000_000_000)
    builder.font.recalcTimestamp = False
    builder.setupGlyphOrder(list(names))
    others = {32: "space"} if "space" in names else {}
    builder.setupCharacterMap({ord(name): name for name in names if len(name) == 1} | others)
    titles = {"familyName": family, "fullName": family, "psName": family.replace(" ", "-")}
    builder.setupNameTable(titles | {"styleName": "Regular"})
    return builder


def finish(builder, bearings):
    builder.setupHorizontalMetrics({name: (ADVANCE, left) for name, left in bearings.items()})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupOS2()
    builder.setupPost(keepGlyphNames=builder.isTTF)
    return builder.font


def truetype(family, glyphs, bearings=None):
    glyphs = {".notdef": simple(box(100, 0, 500, 700)), "space": simple()} | glyphs
    builder = start(family, glyphs, True)
    builder.setupGlyf(glyphs)
    finish(builder, {name: glyph.xMin for name, glyph in glyphs.items()} | (bearings or {}))
    return builder


def truetype_traps():
    half = [[0.5, 0], [0, 0.5]]
    glyphs = {
        "a": simple(box(0, 0, 400, 400)),
        # Its side bearing is not its xMin.
        "A": simple(box(0, 0, 400, 400)),
        "B": composite(
            {"x": 200, "y": 400, "transform": half, "flags": glyf.SCALED_COMPONENT_OFFSET}
        ),
        # The second box's first point meets the first box's third.
        "C": composite({"x": 0, "y": 0}, {"firstPt": 2, "secondPt": 0, "transform": half}),
        "D": simple(box(0, 0, 400, 400), [(900, 900)]),
        # The dot winds against the stem.
        "i": simple(box(200, 0, 400, 500), box(200, 600, 400, 800)[::-1]),
        # Far outside its advance and its line.
        "j": simple(box(-1500, -1200, 2000, 2500)),
        # A bar that touches its neighbours, and one that overlaps them and winds the other way.
        "m": simple(box(0, 0, ADVANCE, 400)),
        "n": simple(box(-200, 0, ADVANCE + 200, 400)[::-1]),
        # Names that are awkward for files.
        "a_": simple(box(0, 0, 100, 100)),
        "con": simple(box(0, 0, 200, 100)),
        "../up": simple(box(0, 0, 300, 100)),
    }
    return truetype("Traps TrueType", glyphs, {"A": 100}).font


def cff_traps():
    square = [0, 0, "rmoveto", 400, 400, -400, "hlineto", "endchar"]
    programs = {
        ".notdef": ["endchar"],
        "a": square,
        "grave": [0, 0, "rmoveto", 100, 100, -100, "hlineto", "endchar"],
        # An accented letter in the old way, by standard codes.
        "B": [100, 500, ord("a"), 193, "endchar"],
        "C": [0, 0, "rmoveto", 800, 2, "div", 400, -400, "hlineto", "endchar"],
        "m": [0, 0, "rmoveto", ADVANCE, 400, -ADVANCE, "hlineto", "endchar"],
    }
    builder = start("Traps CFF", programs, False)
    strings = {name: T2CharString(program=program) for name, program in programs.items()}
    slanted = {"FontMatrix": [0.001, 0, 0.00025, 0.001, 0, 0]}
    builder.setupCFF("TrapsCFF", slanted, strings, {})
    builder.font.recalcBBoxes = False
    return finish(builder, dict.fromkeys(programs, 0))


def cff2_traps():
    """The box of `a` is 100 wide at wght=400 and 500 wide at 900. Through avar version 2, the
    axis BOLD does the same. The last contour of a CFF2 glyph has no operator that closes it."""
    widths = [100, 400, 1, "blend", 400, -100, -400, 1, "blend"]
    programs = {".notdef": [], "a": [0, 0, "rmoveto", *widths, "hlineto"]}
    builder = start("Traps CFF2", programs, False)
    axes = [("wght", 400, 400, 900, "Weight"), ("BOLD", 0, 0, 1, "Boldness")]
    builder.setupFvar(axes, [{"location": {"wght": 650, "BOLD": 0}, "stylename": "Half Way"}])
    strings = {name: T2CharString(program=program) for name, program in programs.items()}
    builder.setupCFF2(strings, regions=[{"wght": (0, 1, 1)}])
    descriptors = {
        name: AxisDescriptor(tag=tag, name=name, minimum=low, default=default, maximum=high)
        for tag, low, default, high, name in axes
    }
    mapping = AxisMappingDescriptor(inputLocation={"Boldness": 1}, outputLocation={"Weight": 900})
    varLib._add_avar(builder.font, OrderedDict(descriptors), [mapping], ["wght", "BOLD"])
    return finish(builder, dict.fromkeys(programs, 0))


def add_bitmap(font, name):
    strike = Strike(ppem=16, resolution=72)
    strike.glyphs[name] = Bitmap(glyphName=name, graphicType="png ", imageData=PIXEL)
    font["sbix"] = newTable("sbix")
    font["sbix"].strikes[16] = strike


def colour_traps():
    """L has COLRv0 layers. P and Q have COLRv1 paint, S an SVG image and B a bitmap; of these,
    only Q has a plain outline too."""
    glyphs = {name: simple() for name in "LPSB"} | {
        "Q": simple(box(0, 0, 400, 400)),
        "large": simple(box(0, 0, 600, 600)),
        "middle": simple(box(0, 0, 400, 400)),
        "small": simple(box(0, 0, 200, 200)),
    }
    builder = truetype("Traps Colour", glyphs)
    solid = {"Format": 10, "Glyph": "large", "Paint": {"Format": 2, "PaletteIndex": 0, "Alpha": 1}}
    layers = [("large", 0), ("middle", 1), ("small", 0xFFFF)]
    builder.setupCOLR({"L": layers, "P": solid, "Q": solid})
    builder.setupCPAL([[(1, 0, 0, 1), (0, 0, 1, 1)], [(0, 1, 0, 1), (1, 1, 0, 1)]])
    number = builder.font.getGlyphID("S")
    image = f'<svg xmlns="http://www.w3.org/2000/svg"><circle id="glyph{number}" r="9"/></svg>'
    builder.font["SVG "] = newTable("SVG ")
    builder.font["SVG "].docList = [SVGDocument(image, number, number)]
    add_bitmap(builder.font, "B")
    return builder.font


def bitmap_only():
    font = truetype("Traps Bitmap", {"B": simple()}).font
    add_bitmap(font, "B")
    del font["glyf"], font["loca"]
    font.recalcBBoxes = False
    return font


def main():
    truetype_traps().save(HERE / "traps.ttf")
    cff_traps().save(HERE / "traps.otf")
    cff2_traps().save(HERE / "cff2.otf")
    colour_traps().save(HERE / "colour.ttf")
    bitmap_only().save(HERE / "bitmap.ttf")

    def load(name):
        return TTFont(HERE / name, recalcBBoxes=False, recalcTimestamp=False)

    collection = TTCollection()
    collection.fonts = [load("traps.ttf"), load("traps.otf")]
    collection.save(HERE / "traps.ttc")
    web = load("traps.ttf")
    web.flavor = "woff"
    web.save(HERE / "traps.woff")


if __name__ == "__main__":
    main()
