"""Writes the fonts in `installed`, which the tests take for a system's. It needs fontTools."""

from fontTools.ttLib.tables import _g_l_y_f as glyf
from make import HERE, box, simple, truetype

FOLDER = HERE / "installed"


def square(side=400):
    return simple(box(0, 0, side, side))


def font(family, characters, extra=None):
    """A glyph for each character, named as `u4E16` is."""
    names = {ord(character): f"u{ord(character):04X}" for character in characters}
    builder = truetype(family, {name: square() for name in names.values()} | (extra or {}))
    builder.setupCharacterMap(names | {32: "space"})
    return builder


def face(file, style, legacy_family="Traps Code", weight=400):
    """As in Debian's OCR B, only a name tells an oblique face from the regular one."""
    builder = font("Traps Code", "aA")
    names = {"familyName": legacy_family, "styleName": "Regular"}
    names |= {"typographicFamily": "Traps Code", "typographicSubfamily": style}
    builder.setupNameTable(names | {"fullName": f"Traps Code {style}", "psName": f"TC-{style}"})
    builder.font["OS/2"].usWeightClass = weight
    builder.save(FOLDER / file)


def emoji():
    """Red emoji, a ligature of two, and a keycap whose digit is blank. All is 1.25 em wide."""
    extra = {"u0031": simple(), "u200D": simple(), "u20E3": simple()}
    extra |= {"pair": square(), "keycap": square(), "ink": square()}
    builder = font("Traps Emoji", "😀👋❤12\u200d\u20e3", extra)
    builder.setupHorizontalMetrics(dict.fromkeys(builder.font.getGlyphOrder(), (1250, 0)))
    painted = ["u1F600", "u1F44B", "u2764", "u0032", "pair", "keycap"]
    builder.setupCOLR({name: [("ink", 0)] for name in painted})
    builder.setupCPAL([[(1, 0, 0, 1)]])
    rules = "sub u1F600 u200D u1F44B by pair; sub u0031 u20E3 by keycap;"
    builder.addOpenTypeFeatures(f"feature ccmp {{ {rules} }} ccmp;")
    builder.save(FOLDER / "emoji.ttf")


def main():
    face("code-1.ttf", "Oblique")
    face("code-2.ttf", "Outline", "Traps Code O")
    face("code-3.ttf", "Regular")
    face("code-4.ttf", "ExtraLight", "Traps Code Light", 200)
    emoji()
    font("Traps Sans JP", "世界あ。").save(FOLDER / "han-jp.ttf")
    font("Traps Sans Mini SC", "世界们あ。").save(FOLDER / "han-sc.ttf")
    font("Traps Sans SC", "世").save(FOLDER / "han-sc-part.ttf")
    font("Traps Sans TC", "世界あ。").save(FOLDER / "han-tc.ttf")
    # It has Devanagari letters, but no rules to shape them by. Its U+2BD1 is broken.
    symbols = font("Sans", "👋कि\u2bd1")
    symbols.font.recalcBBoxes = False
    symbols.font["glyf"]["u2BD1"] = glyf.Glyph(b"\x00\x01" + bytes(8) + b"\x70\x00")
    symbols.save(FOLDER / "any.ttf")
    font("Traps Symbols", "\u2bd1").save(FOLDER / "symbols.ttf")


if __name__ == "__main__":
    main()
