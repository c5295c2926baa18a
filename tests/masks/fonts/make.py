"""Writes the fonts in this folder that `main` names.

Run it from anywhere; it needs fontTools. All have 1000 units to the em. The other fonts here are
as small, and the tests that read them say what they hold.
"""

import struct
from pathlib import Path

from fontTools.cffLib import SubrsIndex
from fontTools.fontBuilder import FontBuilder
from fontTools.misc import eexec
from fontTools.misc.psCharStrings import T1CharString, T2CharString
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import newTable
from fontTools.ttLib.tables import otTables
from fontTools.ttLib.tables.DefaultTable import DefaultTable
from fontTools.ttLib.tables.TupleVariation import TupleVariation

HERE = Path(__file__).parent


def box(width=0, height=0):
    pen = TTGlyphPen(None)
    if width:
        pen.moveTo((0, 0))
        for point in [(0, height), (width, height), (width, 0)]:
            pen.lineTo(point)
        pen.closePath()
    return pen.glyph()


def start(family, names, **options):
    builder = FontBuilder(1000, **options)
    builder.updateHead(created=3_000_000_000, modified=3_000_000_000)
    builder.font.recalcTimestamp = False
    builder.setupGlyphOrder(list(names))
    builder.setupCharacterMap({ord(name): name for name in names if len(name) == 1})
    builder.setupNameTable({"familyName": family, "styleName": "Regular"})
    return builder


def finish(builder):
    builder.setupHorizontalMetrics(dict.fromkeys(builder.font.getGlyphOrder(), (600, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupOS2()
    builder.setupPost(keepGlyphNames=False)
    return builder.font


def truetype(family, glyphs, **options):
    builder = start(family, glyphs, isTTF=True, **options)
    builder.setupGlyf(glyphs)
    return builder


def variable_components():
    """`b` is a box 200 tall, which `wdth` widens from 100 to 300. `A` is `b` at half that axis,
    and again at the font's own setting, 500 higher."""
    builder = truetype("Components", {".notdef": box(), "A": box(), "b": box(100, 200)})
    builder.setupFvar([("wdth", 0, 0, 1, "Width")], [])
    deltas = [(0, 0), (0, 0), (200, 0), (200, 0), *[(0, 0)] * 4]
    builder.setupGvar({"b": [TupleVariation({"wdth": (0, 1, 1)}, deltas)]})
    half, raised = otTables.VarComponent(), otTables.VarComponent()
    half.glyphName = raised.glyphName = "b"
    half.axisIndicesIndex, half.axisValues = 0, (0.5,)
    raised.transform.translateY = 500
    raised.flags |= otTables.VarComponentFlags.HAVE_TRANSLATE_Y
    table = otTables.VARC()
    table.Version, table.MultiVarStore, table.ConditionList = 0x10000, None, None
    table.Coverage, table.AxisIndicesList = otTables.Coverage(), otTables.AxisIndicesList()
    table.Coverage.glyphs, table.AxisIndicesList.Item = ["A"], [[0]]
    table.VarCompositeGlyphs = otTables.VarCompositeGlyphs()
    table.VarCompositeGlyphs.VarCompositeGlyph = [otTables.VarCompositeGlyph([half, raised])]
    builder.font["VARC"] = newTable("VARC")
    builder.font["VARC"].table = table
    return finish(builder)


def cubic():
    """`A` is one cubic arch, whose area is three fifths of the 500 by 400 box of its points.
    The tables are the extended ones, such as GLYF."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.curveTo((0, 400), (500, 400), (500, 0))
    pen.closePath()
    return finish(truetype("Cubic", {".notdef": box(), "A": pen.glyph()}, beyond64k=True))


def bomb():
    """`A` would make 200⁹ calls."""
    programs = {".notdef": ["endchar"], "A": [-107, "callsubr", "endchar"]}
    calls = [[level - 106, "callsubr"] * 200 + ["return"] for level in range(9)]
    return finish(cff("Bomb", programs, [*calls, ["return"]]))


def cff(name, programs, subroutines):
    """A program that is bytes goes in as it is."""

    def compiled(own):
        return T2CharString(bytecode=own) if isinstance(own, bytes) else T2CharString(program=own)

    builder = start(name, programs, isTTF=False)
    index = SubrsIndex()
    for program in subroutines:
        index.append(compiled(program))
    builder.setupCFF(name, {}, {n: compiled(p) for n, p in programs.items()}, {"Subrs": index})
    builder.font.recalcBBoxes = False
    return builder


def damaged():
    """The first few are squares of 100 units, and each of the others has one fault."""
    move, sides = [0, "hmoveto"], [100, 100, -100, "hlineto"]
    raw = bytes([139, 22, 239, 239, 39])
    programs = {
        ".notdef": ["endchar"],
        "A": [*move, *sides, "endchar"],
        "computed": [*move, 200, 2, "div", "dup", "dup", "neg", "hlineto", "endchar"],
        "called": [*move, -107, "callsubr"],
        "accented": [0, 200, 65, 65, "endchar"],
        "empty": b"",
        "unended": raw + bytes([6]),
        "unknown": raw + bytes([9, 14]),
        "escaped": raw + bytes([12, 99, 14]),
        "odd": [*move, 100, 0, 0, 100, -100, "rlineto", "endchar"],
        "short": [*move, 50, 0, 50, 50, 0, "rrcurveto", "endchar"],
        "unmoved": [*sides, "endchar"],
        "underflow": [*move, 100, "add", 100, -100, "hlineto", "endchar"],
        "stopped": [*move, -107, "callsubr", *move, *sides, "endchar"],
    }
    return finish(cff("Damaged", programs, [[*sides, "endchar"]]))


def idle():
    """Each of 80 glyphs, from `0` on, would make 160,000 calls and draw nothing."""
    names = {code: f"uni{code:04X}" for code in range(48, 128)}
    programs = {".notdef": ["endchar"]} | dict.fromkeys(
        names.values(), [-107, "callsubr", "endchar"]
    )
    calls = [[level - 106, "callsubr"] * 20 + ["return"] for level in range(4)]
    builder = cff("Idle", programs, [*calls, ["return"]])
    builder.setupCharacterMap(names)
    return finish(builder)


def type1():
    """`A` is a box from (50, 0) to (450.5, 700), and `Aacute` adds one of 100 by 100 above it."""

    def rectangle(width, height):
        return [0, "hmoveto", *width, "hlineto", height, "vlineto", *width, -1, "div", "hlineto"]

    programs = {
        ".notdef": [0, 500, "hsbw", "endchar"],
        "space": [0, 250, "hsbw", "endchar"],
        "A": [50, 600, "hsbw", *rectangle([801, 2, "div"], 700), "closepath", "endchar"],
        "acute": [0, 300, "hsbw", *rectangle([100], 100), "closepath", "endchar"],
        "Aacute": [50, 600, "hsbw", 0, 150, 750, 65, 194, "seac"],
    }
    clear = b"""%!PS-AdobeFont-1.0: Boxes-BoldItalic 001.000
11 dict begin
/FontInfo 4 dict dup begin
/FullName (Boxes Bold Italic) readonly def
/FamilyName (Boxes) readonly def
/Weight (Bold) readonly def
/ItalicAngle -12 def
end readonly def
/FontName /Boxes-BoldItalic def
/PaintType 0 def
/FontType 1 def
/FontMatrix [0.001 0 0 0.001 0 0] readonly def
/Encoding StandardEncoding def
/FontBBox {0 -200 500 850} readonly def
currentdict end
currentfile eexec
"""
    private = b"""dup /Private 8 dict dup begin
/RD {string currentfile exch readstring pop} executeonly def
/ND {noaccess def} executeonly def
/BlueValues [] def
2 index /CharStrings 5 dict dup begin
"""
    for name, program in programs.items():
        string = T1CharString(program=program)
        string.compile()
        code = eexec.encrypt(bytes(4) + string.bytecode, 4330)[0]
        private += b"/%s %d RD %s ND\n" % (name.encode(), len(code), code)
    private += b"end end readonly put noaccess put\n"
    private += b"dup /FontName get exch definefont pop mark currentfile closefile\n"
    secret = eexec.encrypt(bytes(4) + private, 55665)[0]
    parts = [(1, clear), (2, secret), (1, (b"0" * 64 + b"\n") * 8 + b"cleartomark\n")]
    return b"".join(struct.pack("<BBI", 128, kind, len(p)) + p for kind, p in parts) + b"\x80\x03"


def strikes(with_outlines):
    """At 8 px `A` is a ring of one bit. At 12 px it is four levels of grey, and `B` is two copies
    of that. U+3000 has blank bitmaps. With outlines, only `A` has one, a box of 500 by 500."""
    outline = box(500, 500) if with_outlines else box()
    glyphs = {".notdef": box(), "A": outline, "\u3000": box(), "B": box()}
    font = finish(truetype("Strikes", glyphs))
    # Each is its format, then its height, width, left, top and advance, and then its data.
    ring = (1, bytes([3, 3, 1, 3, 5, 0b11100000, 0b10100000, 0b11100000]))
    greys = (2, bytes([2, 2, 0, 2, 7, 0b00011011]))
    blank = (1, bytes([1, 1, 0, 1, 8, 0]))
    twice = (8, bytes([3, 4, 0, 3, 9, 0]) + struct.pack(">HHbbHbb", 2, 1, 0, 0, 1, 2, 1))
    sizes = [(8, 1, [ring, blank]), (12, 2, [greys, blank, twice])]
    data, headers, lists = b"\0\2\0\0", b"", b""
    for ppem, depth, images in sizes:
        records = subtables = b""
        for glyph, (kind, image) in enumerate(images, 1):
            records += struct.pack(">HHI", glyph, glyph, 8 * len(images) + len(subtables))
            subtables += struct.pack(">HHIII", 1, kind, len(data), 0, len(image))
            data += image
        at, index = 8 + 48 * len(sizes) + len(lists), records + subtables
        lines = struct.pack(">bb10x", ppem - 2, -2) * 2
        headers += struct.pack(">IIII", at, len(index), len(images), 0) + lines
        headers += struct.pack(">HHBBBb", 1, len(images), ppem, ppem, depth, 1)
        lists += index
    raw = {"EBDT": data, "EBLC": struct.pack(">II", 0x20000, len(sizes)) + headers + lists}
    if not with_outlines:
        raw |= {"glyf": b"", "loca": bytes(2)}
        font.recalcBBoxes = False
    for tag, content in raw.items():
        font[tag] = DefaultTable(tag)
        font[tag].data = content
    return font


def main():
    variable_components().save(HERE / "varc.ttf")
    cubic().save(HERE / "cubic.ttf")
    bomb().save(HERE / "bomb.otf")
    damaged().save(HERE / "damaged.otf")
    idle().save(HERE / "idle.otf")
    (HERE / "type1.pfb").write_bytes(type1())
    strikes(False).save(HERE / "strikes.otb")
    strikes(True).save(HERE / "strikes.ttf")


if __name__ == "__main__":
    main()
