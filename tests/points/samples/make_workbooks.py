"""Writes one workbook in three formats, each with a library that is not ours.

pip install openpyxl xlwt odfpy
python3 tests/points/samples/make_workbooks.py
"""

from datetime import date, datetime, time
from pathlib import Path

import openpyxl
import xlwt
from odf import opendocument, table, text

SHEETS = {
    "Notes": [["Plate 7, measured in May"]],
    "Plate & bore": [
        [],
        [None, "X [mm]", "Y [mm]"],
        *([None, x, y] for x, y in [(0, 0), (40.5, 0), (40.5, 20), (0, 20)]),
        [],
        *([None, x, y] for x, y in [(5, 5), (25, 5), (25, 10), (5, 10)]),
    ],
    "Days": [
        ["Day", "Level"],
        [date(2024, 2, 28), 1],
        [date(2024, 3, 1), 5],
    ],
    "Log": [
        ["When", "Level"],
        [datetime.fromisoformat("2024-02-28T23:00"), 1],
        [datetime.fromisoformat("2024-02-29T01:00"), 5],
    ],
    "Clock": [["Time", "Level"], [time(9, 30), 1], [time(11, 30), 5]],
}
FORMATS = {date: "yyyy-mm-dd", datetime: "yyyy-mm-dd hh:mm", time: "hh:mm"}


def ods_cell(value):
    if value is None:
        return table.TableCell()
    if isinstance(value, str):
        cell = table.TableCell(valuetype="string")
        cell.addElement(text.P(text=value))
        return cell
    if isinstance(value, time):
        return table.TableCell(valuetype="time", timevalue=value.strftime("PT%HH%MM%SS"))
    if isinstance(value, date):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    return table.TableCell(valuetype="float", value=value)


def main():
    xlsx, xls, ods = openpyxl.Workbook(), xlwt.Workbook(), opendocument.OpenDocumentSpreadsheet()
    xlsx.remove(xlsx.active)
    for name, rows in SHEETS.items():
        new, old, other = xlsx.create_sheet(name), xls.add_sheet(name), table.Table(name=name)
        for number, row in enumerate(rows):
            new.append(row)
            line = table.TableRow()
            for column, value in enumerate(row):
                style = xlwt.easyxf(num_format_str=FORMATS.get(type(value), "General"))
                old.write(number, column, value, style)
                line.addElement(ods_cell(value))
            # Spreadsheet programs fill each row to the edge of the sheet.
            line.addElement(table.TableCell(numbercolumnsrepeated=16000))
            other.addElement(line)
        ods.spreadsheet.addElement(other)
    folder = Path(__file__).parent
    xlsx.save(folder / "book.xlsx")
    xls.save(folder / "book.xls")
    ods.save(str(folder / "book.ods"))


if __name__ == "__main__":
    main()
