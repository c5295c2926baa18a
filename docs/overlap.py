"""Magnifies a glyph whose contours overlap, as FreeType and as Fairline draw it.

python3 docs/overlap.py FAIRLINE OUT.png
"""

import io
import subprocess
import sys

import freetype
from PIL import Image, ImageOps

FONT, LETTER, SIZE, ZOOM = "fonts/Inter-roman.var.ttf", "#", 12, 14


def fairline(*args: str) -> Image.Image:
    command = [sys.argv[1], "text", *args, "--raster", "exact", "--format", "png", "-o", "-"]
    return Image.open(io.BytesIO(subprocess.run(command, check=True, capture_output=True).stdout))


def main() -> None:
    face = freetype.Face(FONT)
    face.set_pixel_sizes(0, SIZE)
    face.load_char(LETTER, freetype.FT_LOAD_NO_HINTING | freetype.FT_LOAD_RENDER)
    bitmap, left, top = face.glyph.bitmap, face.glyph.bitmap_left, face.glyph.bitmap_top
    size = (bitmap.width, bitmap.rows)
    theirs = ImageOps.invert(Image.frombytes("L", size, bytes(bitmap.buffer)))
    view = f"--view={left},{top - bitmap.rows},{left + bitmap.width},{top}"
    ours = fairline(LETTER, "--font", FONT, "--size", str(SIZE), view)

    width, height = (ZOOM * side for side in size)
    sheet = Image.new("L", (2 * width + 3 * ZOOM, height + 28), 255)
    for index, (name, mask) in enumerate([("FreeType", theirs), ("Fairline", ours)]):
        x = index * (width + 3 * ZOOM)
        sheet.paste(mask.resize((width, height), Image.Resampling.NEAREST), (x, 0))
        sheet.paste(fairline(name, "--size", "14", "--hinting", "light"), (x, height + 2))
    sheet.save(sys.argv[2], optimize=True)


if __name__ == "__main__":
    main()
