"""Workbooks from rows of cells, by the sheets' names."""

import io
import re
import zipfile

import openpyxl
import pandas as pd
import xlwt

from helpers.server import zipped


def xlsx(corner=1, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for i, row in enumerate(rows, corner):
            for j, value in enumerate(row, corner):
                sheet.cell(i, j, value)
    book.save(data := io.BytesIO())
    return data.getvalue()


def xls(**sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for i, row in enumerate(rows, 1):
            for j, value in enumerate(row, 1):
                sheet.write(i, j, value)
    book.save(data := io.BytesIO())
    return data.getvalue()


def ods(**sheets):
    with pd.ExcelWriter(data := io.BytesIO(), engine="odf") as book:
        for name, rows in sheets.items():
            pd.DataFrame(rows).to_excel(book, sheet_name=name, header=False, index=False)
    return data.getvalue()


def rewritten(data, pattern, replacement):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    return zipped({name: re.sub(pattern, replacement, xml) for name, xml in members.items()})
