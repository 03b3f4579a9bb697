"""Excel's xls, through xlrd, which keeps errors and merged cells."""

import io
from collections.abc import Iterator
from typing import Any

from seqloc.intake.formats.workbooks.sheet import Area, Sheet
from seqloc.intake.formats.workbooks.xlsx import serial_time


def xls_sheets(data: bytes) -> Iterator[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),  # or else it prints its warnings
        formatting_info=True,  # for merged cells
        ragged_rows=True,
        ignore_workbook_corruption=True,  # a slip of some writers that Excel overlooks too
    )

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
        if cell.ctype == xlrd.XL_CELL_DATE:
            shown_as = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            moment = serial_time(cell.value, shown_as, book.datemode == 1)
            return str(moment).removesuffix(" 00:00:00")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for stored in book.sheets():
        sheet = Sheet(stored.name, stored.visibility != 0)
        for row in range(stored.nrows):
            for k, content in enumerate(stored.row_values(row)):
                if content != "":
                    sheet.put(Area(row + 1, k), value(stored.cell(row, k)))
        for top, below, left, beside in stored.merged_cells:
            sheet.merged.append(Area(top + 1, left, below - top, beside - left))
        yield sheet
