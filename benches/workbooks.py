"""Workbooks of any size for `growth.py`, each a ring of points."""

import math
import struct
import zipfile
from collections.abc import Callable
from pathlib import Path

COMMAND = "shape in -o out.png"


def ring(count: int) -> list[tuple[float, float]]:
    angles = (math.tau * i / count for i in range(count))
    return [(2 * math.cos(angle), math.sin(angle)) for angle in angles]


def zipped(folder: Path, parts: dict[str, str]) -> str:
    with zipfile.ZipFile(folder / "in", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return COMMAND


def xlsx(folder: Path, count: int) -> str:
    """Each row has a label of its own among the shared strings."""
    rows = "".join(
        f'<row r="{row}"><c r="A{row}"><v>{x}</v></c><c r="B{row}"><v>{y}</v></c>'
        f'<c r="C{row}" t="s"><v>{row - 1}</v></c></row>'
        for row, (x, y) in enumerate(ring(count), 1)
    )
    strings = "".join(f"<si><t>P{row}</t></si>" for row in range(count))
    parts = {
        "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
        "xl/sharedStrings.xml": f"<sst>{strings}</sst>",
    }
    return zipped(folder, parts)


def ods(folder: Path, count: int) -> str:
    rows = "".join(
        f'<table-row><table-cell value="{x}"/><table-cell value="{y}"/></table-row>'
        for x, y in ring(count)
    )
    return zipped(folder, {"content.xml": f"<spreadsheet><table>{rows}</table></spreadsheet>"})


def compound_file(name: str, stream: bytes) -> bytes:
    """A file of version 4 with one stream, then its directory, then its allocation table."""
    size, free, end, of_table = 4096, -1, -2, -3
    sectors = math.ceil(len(stream) / size)
    tables = math.ceil((sectors + 1) / (size // 4 - 1))

    def numbers(values: list[int], length: int) -> bytes:
        return struct.pack(f"<{len(values)}i", *values).ljust(length, b"\xff")

    def entry(title: str, kind: int, child: int, start: int, length: int) -> bytes:
        fields = (2 * len(title) + 2, kind, 1, free, free, child, start, length)
        return struct.pack("<64sHBB3i36xiQ", title.encode("utf-16-le"), *fields)

    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(16)
    header += struct.pack("<5H6x", 0x3E, 4, 0xFFFE, 12, 6)
    header += numbers([1, tables, sectors, 0, size, end, 0, end, 0], 0)
    header += numbers([sectors + 1 + table for table in range(tables)], 436)
    directory = entry("Root Entry", 5, 1, end, 0) + entry(name, 2, free, 0, sectors * size)
    table = numbers([*range(1, sectors), end, end, *[of_table] * tables], tables * size)
    blocks = [(header, 1), (stream, sectors), (directory, 1), (table, tables)]
    return b"".join(block.ljust(count * size, b"\0") for block, count in blocks)


def xls(folder: Path, count: int) -> str:
    def record(kind: int, layout: str, *fields: object) -> bytes:
        return struct.pack(f"<HH{layout}", kind, struct.calcsize(f"<{layout}"), *fields)

    start, end = record(0x809, "H", 0x600), record(0x0A, "")

    def head(sheet: int) -> bytes:
        return start + record(0x85, "IHBB1s", sheet, 0, 1, 0, b"S") + end

    cells = b"".join(
        record(0x203, "3Hd", row, column, 0, value)
        for row, point in enumerate(ring(count))
        for column, value in enumerate(point)
    )
    stream = head(len(head(0))) + start + cells + end
    (folder / "in").write_bytes(compound_file("Workbook", stream))
    return COMMAND


JOBS: list[tuple[str, int, Callable[[Path, int], str]]] = [
    ("`shape`, rows of .xlsx", 10_000, xlsx),
    ("`shape`, rows of .ods", 10_000, ods),
    # The format has room for 65,536 rows.
    ("`shape`, rows of .xls", 6000, xls),
]
