"""Writes the fonts in `colour`, and Skia's picture of the one with COLRv1 paints.

It needs fontTools, Pillow and skia-python. Glyphs have 1000 units to the em.
"""

import io
import random
import struct

import skia
from fontTools.colorLib.builder import buildCOLR
from fontTools.ttLib import newTable
from fontTools.ttLib.tables.DefaultTable import DefaultTable
from fontTools.ttLib.tables.otTables import CompositeMode, PaintFormat
from fontTools.ttLib.tables.S_V_G_ import SVGDocument
from fontTools.ttLib.tables.sbixGlyph import Glyph as Bitmap
from fontTools.ttLib.tables.sbixStrike import Strike
from fontTools.varLib import builder as variations
from make import HERE, box, simple, truetype
from PIL import Image

FOLDER = HERE / "colour"
RED, GREEN, BLUE, TEXT = 0, 1, 2, 0xFFFF
PALETTES = [
    [(0.9, 0.2, 0.1, 1), (0.1, 0.7, 0.3, 1), (0.2, 0.3, 0.8, 1)],
    [(1, 1, 0, 1), (0, 1, 1, 1), (1, 0, 1, 1)],
]
PARTS = {"full": box(0, 0, 600, 600), "low": box(0, 0, 400, 400), "high": box(200, 200, 600, 600)}


def paint(kind, **fields):
    return {"Format": PaintFormat[f"Paint{kind}"], **fields}


def solid(entry, alpha=1.0):
    return paint("Solid", PaletteIndex=entry, Alpha=alpha)


def filled(part, fill):
    return paint("Glyph", Glyph=part, Paint=fill)


def layers(*paints):
    return paint("ColrLayers", Layers=list(paints))


def composite(source, mode, backdrop):
    return paint("Composite", SourcePaint=source, CompositeMode=mode, BackdropPaint=backdrop)


def gradients():
    for extend in ("pad", "repeat", "reflect"):
        stops = [(0.2, RED), (0.5, GREEN, 0.5), (0.9, BLUE)]
        line = {"ColorLine": {"ColorStop": stops, "Extend": extend}}
        yield paint("LinearGradient", x0=200, y0=0, x1=400, y1=0, x2=300, y2=400, **line)
        yield paint("RadialGradient", x0=250, y0=300, r0=20, x1=300, y1=300, r1=200, **line)
        yield paint("RadialGradient", x0=100, y0=100, r0=150, x1=400, y1=400, r1=50, **line)
        yield paint("SweepGradient", centerX=300, centerY=200, startAngle=30, endAngle=150, **line)
        yield paint("SweepGradient", centerX=300, centerY=200, startAngle=300, endAngle=60, **line)
        # Its first stop lies where the radius is negative.
        line = {"ColorLine": {"ColorStop": [(-0.5, RED), (1, BLUE)], "Extend": extend}}
        yield paint("RadialGradient", x0=300, y0=300, r0=0, x1=300, y1=300, r1=200, **line)


def paints():
    low, high = filled("low", solid(RED, 0.8)), filled("high", solid(BLUE, 0.7))
    centre, first = {"centerX": 300, "centerY": 300}, next(gradients())
    return [
        *(filled("full", gradient) for gradient in gradients()),
        *(composite(high, mode, low) for mode in CompositeMode),
        layers(low, filled("high", solid(TEXT, 0.5))),
        paint("RotateAroundCenter", Paint=low, angle=10, centerX=200, centerY=300),
        paint(
            "Translate", dx=100, dy=50, Paint=paint("Skew", Paint=low, xSkewAngle=10, ySkewAngle=5)
        ),
        paint("ScaleAroundCenter", Paint=filled("full", first), scaleX=0.5, scaleY=-1, **centre),
        filled("full", paint("RotateAroundCenter", Paint=first, angle=90, **centre)),
        filled("low", layers(solid(GREEN), high)),
        composite(first, "src_in", low),
        layers(high, paint("ColrGlyph", Glyph="p0")),
    ]


def colour_font(family, painted, clips=None, **options):
    glyphs = {name: simple() for name in painted} | {n: simple(own) for n, own in PARTS.items()}
    builder = truetype(family, glyphs)
    builder.font["COLR"] = buildCOLR(painted, clipBoxes=clips, **options)
    builder.setupCPAL(PALETTES)
    return builder


def colrv1():
    """The glyphs `p0`, `p1` and so on have the ids from 2. The first is clipped to a box."""
    painted = {f"p{index}": own for index, own in enumerate(paints())}
    colour_font("Traps Paints", painted, {"p0": (100, 100, 500, 400)}).save(FOLDER / "paints.ttf")
    # Each glyph has a cell of 32 pixels, at 40 pixels to the em, with its origin 4 from the corner.
    font = skia.Font(skia.Typeface.MakeFromFile(str(FOLDER / "paints.ttf")), 40)
    font.setHinting(skia.FontHinting.kNone)
    surface = skia.Surface(32 * 9, 32 * 6)
    surface.getCanvas().clear(skia.ColorWHITE)
    for index in range(len(painted)):
        blob = skia.TextBlobBuilder()
        blob.allocRunPos(font, [index + 2], [(32 * (index % 9) + 4, 32 * (index // 9) + 28)])
        surface.getCanvas().drawTextBlob(blob.make(), 0, 0, skia.Paint(Color=0xFF804000))
    surface.makeImageSnapshot().save(str(FOLDER / "paints.skia.png"))


def variable():
    """`A` is the low box in red. From wght=400 to 900 it moves 200 units right."""
    moved = paint("VarTranslate", Paint=filled("low", solid(RED)), dx=0, dy=0, VarIndexBase=0)
    regions = variations.buildVarRegionList([{"wght": (0, 1, 1)}], ["wght"])
    store = variations.buildVarStore(regions, [variations.buildVarData([0], [[200], [0]])])
    builder = colour_font("Traps Variable", {"A": moved}, varStore=store)
    builder.setupFvar([("wght", 400, 400, 900, "Weight")], [])
    builder.save(FOLDER / "variable.ttf")


def endless():
    """`C` is a cycle, `D` is 100 deep, `W` doubles 30 times, and `S` has 600,000 stops."""
    leaf = deep = filled("low", solid(RED))
    for _ in range(100):
        deep = paint("Translate", Paint=deep, dx=1, dy=0)
    line = {"ColorStop": [(0, RED)] * 300, "Extend": "pad"}
    ramp = paint("RadialGradient", x0=0, y0=0, r0=0, x1=0, y1=0, r1=99, ColorLine=line)
    painted = {"C": paint("ColrGlyph", Glyph="C"), "D": deep, "W0": leaf, "S0": filled("low", ramp)}
    for letter, times in (("W", 30), ("S", 11)):
        for level in range(times):
            half = paint("ColrGlyph", Glyph=f"{letter}{level}")
            painted[letter if level + 1 == times else f"{letter}{level + 1}"] = layers(half, half)
    colour_font("Traps Endless", painted).save(FOLDER / "endless.ttf")


def svg():
    """`A`, `B` and the space share a packed document. `C` is a whole one, and `D` is broken."""
    builder = truetype("Traps SVG", {name: simple() for name in "ABCD"})
    builder.setupCPAL(PALETTES)
    root = '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    shared = f"""{root}><style>.own {{ fill: currentColor }}</style>
      <defs><rect id="box" y="-400" width="400" height="400"/>
        <linearGradient id="stops"><stop stop-color="red"/><stop offset="1" stop-color="blue"/>
        </linearGradient><linearGradient id="ramp" xlink:href="#stops"/></defs>
      <g id="glyph2"><use xlink:href="#box" fill="var(--color1, rgb(1, 2, 3))"/>
        <rect x="400" y="-200" width="200" height="200" fill="var(--color9, rgb(1, 2, 3))"/>
        <rect class="own" y="-600" width="200" height="200"/></g>
      <use id="glyph3" xlink:href="#box" fill="url(#ramp)"/></svg>"""
    whole = f'{root} id="glyph4" viewBox="0 10 10 10"><path d="M-2 8h6v4h-6z" fill="teal"/></svg>'
    table = builder.font["SVG "] = newTable("SVG ")
    table.docList = [SVGDocument(shared, 1, 3, True), SVGDocument(whole, 4, 4)]
    table.docList.append(SVGDocument(f"{root}><g>", 5, 5))
    builder.save(FOLDER / "svg.ttf")


def png(image):
    file = io.BytesIO()
    image.save(file, "PNG")
    return file.getvalue()


def sbix():
    """`A` is red at 20 pixels to the em, and blue at 100. It spans 0.1 to 0.6 em, and -0.2 to 0.3.
    `J` claims to be a JPEG. `N` is noise of brown and clear pixels."""
    builder = truetype("Traps sbix", {name: simple() for name in "AJN"})
    table = builder.font["sbix"] = newTable("sbix")
    for size, colour in ((20, "red"), (100, "blue")):
        strike = table.strikes[size] = Strike(ppem=size, resolution=72)
        data = png(Image.new("RGB", (size // 2, size // 2), colour))
        offsets = {"originOffsetX": size // 10, "originOffsetY": -size // 5}
        strike.glyphs["A"] = Bitmap(glyphName="A", graphicType="png ", imageData=data, **offsets)
        strike.glyphs["J"] = Bitmap(glyphName="J", graphicType="jpg ", imageData=b"\xff\xd8")
    noise = Image.new("RGBA", (32, 32))
    noise.putdata(
        random.Random(1).choices(
            [(0, 0, 0, 0), (140, 90, 70, 255), (255, 200, 40, 99)], [6, 1, 1], k=1024
        )
    )
    strike.glyphs["N"] = Bitmap(glyphName="N", graphicType="png ", imageData=png(noise))
    builder.save(FOLDER / "sbix.ttf")


def cbdt():
    """`A` is a square of 80 pixels at 100 to the em, from (10, 70) down. Its top half is red, and
    its bottom half has black and white columns in turn."""
    font = truetype("Traps CBDT", {"A": simple()}).font
    image = Image.new("RGB", (80, 80), "red")
    image.paste(Image.frombytes("L", (80, 40), b"\0\xff" * 1600), (0, 40))
    data = struct.pack(">BBbbBI", 80, 80, 10, 70, 100, len(png(image))) + png(image)
    index = struct.pack(">HHI", 2, 2, 8) + struct.pack(">HHI2I", 1, 17, 4, 0, len(data))
    size = struct.pack(">4I24x2H4B", 56, len(index), 1, 0, 2, 2, 100, 100, 32, 1)
    for tag, content in (("CBDT", data), ("CBLC", struct.pack(">I", 1) + size + index)):
        font[tag] = DefaultTable(tag)
        font[tag].data = struct.pack(">HH", 3, 0) + content
    del font["glyf"], font["loca"]
    font.recalcBBoxes = False
    font.save(FOLDER / "cbdt.ttf")


if __name__ == "__main__":
    for write in (colrv1, variable, endless, svg, sbix, cbdt):
        write()
