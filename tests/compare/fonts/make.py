"""Builds a small variable font without glyph names, and copies of it that each differ in one way.

pip install fonttools brotli
python3 tests/compare/fonts/make.py
"""

from pathlib import Path

from fontTools.colorLib.builder import buildCOLR, buildCPAL
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib.tables.TupleVariation import TupleVariation

HERE = Path(__file__).parent

LETTERS = {c: c for c in "ATVWafilo"}
CHARACTERS = LETTERS | {"1": "one", "\u0301": "acute", "б": "be", "ب": "beh", "ل": "lam"}
UNENCODED = ["f_i", "a.sc", "o.alt", "be.srb", "beh.init", "lam_beh", "T.bold", "a.ivs"]

FEATURES = """
languagesystem DFLT dflt; languagesystem latn dflt; languagesystem latn TRK;
languagesystem cyrl dflt; languagesystem cyrl SRB; languagesystem arab dflt;
markClass acute <anchor 50 500> @TOP;
table GDEF { GlyphClassDef [A T V W a o beh], [f_i lam_beh], [acute], ; } GDEF;
conditionset heavy { wght 800 900; } heavy;
feature rvrn { sub one by one; } rvrn;
variation rvrn heavy { sub T by T.bold; } rvrn;
feature locl { script cyrl; language SRB; sub be by be.srb; } locl;
feature init { sub beh by beh.init; } init;
feature rlig { lookupflag IgnoreMarks; sub lam beh by lam_beh; } rlig;
feature liga { sub f i by f_i; } liga;
feature smcp { sub a by a.sc; } smcp;
feature calt { sub [l i] o' [l f] by o.alt; } calt;
feature kern {
  pos A V -120; pos f_i a.sc 30; pos T o (wght=400:-40 wght=900:-90);
  pos [A a] [T V W] -60;
} kern;
feature mark {
  pos base a <anchor 250 520> mark @TOP; pos base o <anchor 260 520> mark @TOP;
  pos ligature lam_beh <anchor 400 700> mark @TOP ligComponent <anchor 100 400> mark @TOP;
} mark;
feature mkmk { pos mark acute <anchor 50 700> mark @TOP; } mkmk;
"""


def outline(index, dent=0):
    """A triangle that no other glyph has."""
    pen = TTGlyphPen(None)
    pen.moveTo((50, 0))
    pen.lineTo((60 + 15 * index, 700 - 10 * index + dent))
    pen.lineTo((450, 0))
    pen.closePath()
    return pen.glyph()


def build(name, edit=("", ""), **changes):
    characters = CHARACTERS | changes.get("characters", {})
    shapes = [".notdef", *CHARACTERS.values(), *UNENCODED, "B"]
    order = shapes if "B" in characters.values() else shapes[:-1]
    if changes.get("reverse"):
        order = order[:1] + order[:0:-1]
    builder = FontBuilder(changes.get("em", 1000))
    builder.setupGlyphOrder(order)
    mapping = {ord(c): glyph for c, glyph in characters.items() if glyph}
    builder.setupCharacterMap(mapping, uvs=[(ord("a"), 0xFE00, changes.get("variant", "a.ivs"))])
    builder.setupGlyf({g: outline(shapes.index(g), 20 * (g == changes.get("dent"))) for g in order})
    advances = dict.fromkeys(order, 500) | {"acute": 0} | changes.get("advances", {})
    bearing = changes.get("bearing", 50)
    builder.setupHorizontalMetrics({glyph: (advances[glyph], bearing) for glyph in order})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Probe", "styleName": "Regular"})
    builder.setupOS2(usWinAscent=changes.get("win_ascent", 800), usWinDescent=200)
    builder.setupPost(keepGlyphNames=False)
    bold = {"stylename": "Bold", "location": {"wght": 650}}
    builder.setupFvar([("wght", 100, 400, 900, "Weight")], [bold])
    still = [(0, 0)] * 4
    heavier = TupleVariation({"wght": (0, 1, 1)}, [(0, 0), (0, 0), (40, 0), *still])
    variations = {glyph: [heavier] for glyph in order}
    if "broken" in changes:
        fault = TupleVariation({"wght": changes["broken"]}, [(0, 0), (0, -200), (0, 0), *still])
        variations["W"] = [heavier, fault]
    builder.setupGvar(variations)
    assert edit[0] in FEATURES
    addOpenTypeFeaturesFromString(builder.font, FEATURES.replace(*edit))
    if "colours" in changes:
        builder.font["COLR"] = buildCOLR({"A": [("V", 0)]})
        builder.font["CPAL"] = buildCPAL([[(*rgb, 1)] for rgb in changes["colours"]])
    builder.font.flavor = changes.get("flavor")
    builder.updateHead(created=1 << 31, modified=1 << 31)
    builder.font.recalcTimestamp = False
    builder.save(HERE / name)


build("base.ttf")
build("reordered.woff2", reverse=True, flavor="woff2")
build("spelled-out.ttf", ("pos [A a] [T V W]", "enum pos [A a] [T V W]"))
build("rounded.ttf", bearing=51)
build("moved.ttf", bearing=52)
build("added.ttf", characters={"B": "B"}, reverse=True)
build("one-is-l.ttf", characters={"1": "l"})
build("wider.ttf", advances={"a": 520})
build("taller.ttf", win_ascent=850)
build("at-bold.ttf", broken=(0, 0.5, 1))
build("at-thin.ttf", broken=(-1, -1, 0))
build("ligature-dented.ttf", dent="f_i", reverse=True)
build("initial-dented.ttf", dent="beh.init")
build("heavy-dented.ttf", dent="T.bold")
build("variant.ttf", variant="a")
build("pair.ttf", ("pos A V -120;", ""))
build("class.ttf", ("[T V W] -60", "[T V] -60"))
build("pair-unencoded.ttf", ("a.sc 30", "a.sc 35"))
build("pair-at-black.ttf", ("wght=900:-90", "wght=900:-70"))
build("pair-in-turkish.ttf", ("} kern;", "script latn; language TRK exclude_dflt; } kern;"))
build("anchor.ttf", ("260 520", "260 560"))
build("anchor-on-mark.ttf", ("50 700", "50 710"))
build("anchor-in-ligature.ttf", ("400 700", "380 700"))
build("no-ligature.ttf", ("sub f i by f_i;", ""))
build("no-small-caps.ttf", ("sub a by a.sc;", ""))
build("no-serbian.ttf", ("sub be by be.srb;", ""))
build("context.ttf", ("o' [l f]", "o' [l]"))
build("red-blue.ttf", colours=[(1, 0, 0), (0, 0, 1)])
build("red-green.ttf", colours=[(1, 0, 0), (0, 1, 0)])
build("vast.ttf", colours=[(1, 0, 0)], advances={"A": 65535}, em=16)
build("all-wrong.ttf", ("a.sc 30", "a.sc 35"), characters={"W": None, "B": "B"}, dent="o")
