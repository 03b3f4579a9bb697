"""What a sheet shows is what is read: merged cells, errors, dates, hidden sheets and far cells."""

import io
from datetime import datetime, timedelta

import openpyxl
import pandas as pd
import pytest
import xlwt

import seqloc
from helpers import INPUTS
from helpers.server import zipped
from helpers.workbooks import ods, rewritten, xlsx
from seqloc import SeqlocError

EDGES = [("source", "target"), (1, 2), (2, 3), (3, 4)]
OTHER = [("source", "target"), (7, 8), (8, 9)]


def cells_of(rows):
    return [(i, j, x) for i, row in enumerate(rows) for j, x in enumerate(row) if x is not None]


def is_error(value):
    return str(value).startswith("#")


def as_xlsx(sheets, merged=(), hidden=()):
    """`merged` has the first and last row and column of areas in the first sheet, from 0."""
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for i, j, value in cells_of(rows):
            sheet.cell(i + 1, j + 1, value)
    for top, bottom, left, right in merged:
        book.worksheets[1].merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.save(data := io.BytesIO())
    return data.getvalue()


def as_strict_xlsx(*content, **details):
    ordinary = r"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006"
    return rewritten(as_xlsx(*content, **details), ordinary, r"purl.oclc.org/ooxml/\1")


def as_xls(sheets, merged=(), hidden=()):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name in hidden)
        for i, j, value in cells_of(rows):
            if is_error(value):
                sheet.row(i).set_cell_error(j, value.replace("#N/A", "#N/A!"))
            elif isinstance(value, datetime):
                days = (value - datetime(1899, 12, 30)) / timedelta(1)
                sheet.write(i, j, days, xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm"))
            elif isinstance(value, timedelta):
                sheet.write(i, j, value / timedelta(1), xlwt.easyxf(num_format_str="[h]:mm"))
            else:
                sheet.write(i, j, value)
    for area in merged:
        book.get_sheet(0).merge(*area)
    book.save(data := io.BytesIO())
    return data.getvalue()


def as_ods(sheets, merged=(), hidden=()):
    """As LibreOffice writes it, with short namespaces."""

    def cell(i, j, value):
        stored = 'value-type="string"' if value else ""
        if is_error(value):
            stored = 'formula="of:=1/0" value-type="float" value="0"'
        elif isinstance(value, datetime):
            stored = f'value-type="date" date-value="{value.isoformat()}"'
        elif isinstance(value, timedelta):
            stored = f'value-type="time" time-value="PT{value // timedelta(hours=1)}H00M00S"'
        elif isinstance(value, int | float):
            stored = f'value-type="float" value="{value}"'
        for top, bottom, left, right in merged:
            if (i, j) == (top, left):
                stored += f' number-rows-spanned="{bottom - top + 1}"'
                stored += f' number-columns-spanned="{right - left + 1}"'
        shown = "" if value is None else f"<annotation><p>remark</p></annotation><p>{value}</p>"
        return f"<table-cell {stored}>{shown}</table-cell>"

    xml = '<style name="ta2"><table-properties display="false"/></style>'
    for name, rows in sheets.items():
        xml += f'<table name="{name}" style-name="ta{1 + (name in hidden)}">'
        for i, row in enumerate(rows):
            xml += f"<table-row>{''.join(cell(i, *own) for own in enumerate(row))}</table-row>"
        xml += '<table-row number-rows-repeated="1048000">'
        xml += '<table-cell number-columns-repeated="16384"/></table-row></table>'
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": mimetype, "content.xml": f'<document xmlns="t">{xml}</document>'})


in_any_format = pytest.mark.parametrize("write", [as_xlsx, as_strict_xlsx, as_xls, as_ods])


def pairs_of(graph):
    return sorted(map(sorted, graph.labels[graph.edges].tolist()))


@pytest.mark.parametrize("engine", ["openpyxl", "odf"])
@pytest.mark.parametrize("header", [True, False])
def test_the_index_that_pandas_merges(engine, header, saved):
    rows = [(u, v, 1 + u * v % 5) for u in range(1, 9) for v in range(u + 1, min(u + 4, 10))]
    frame = pd.DataFrame(rows, columns=["from", "to", "calls"]).set_index(["from", "to"])
    frame.to_excel(data := io.BytesIO(), engine=engine, header=header)
    graph = seqloc.read_graph(saved(data.getvalue()), weighted=True)
    assert pairs_of(graph) == [[u, v] for u, v, _ in rows]
    assert graph.weights.tolist() == [row[2] for row in rows]


@in_any_format
def test_merged_cells_below_a_merged_title_and_header(write, saved):
    rows = [
        ["Food web"],
        [],
        ["from", "to", "weight"],
        [None, None, "kg"],
        ["fox", "hare", 2],
        [None, "vole", None],
        ["owl", None, 5],
        ["Summe", None, 9],
    ]
    merged = [(0, 1, 0, 2), (2, 3, 0, 0), (2, 3, 1, 1), (4, 5, 0, 0), (4, 5, 2, 2), (5, 6, 1, 1)]
    graph = seqloc.read_graph(saved(write({"web": rows}, [*merged, (7, 7, 0, 1)])), weighted=True)
    assert pairs_of(graph) == [["fox", "hare"], ["fox", "vole"], ["owl", "vole"]]
    assert (graph.n, graph.weights.tolist()) == (4, [2, 2, 5])


@in_any_format
def test_merged_cells_in_a_matrix_and_a_node_table(write, saved):
    rows = [[None, *"abc"], ["a", 0, 4, None], ["b", 0, 0, 1], ["c", 0, 0, 0]]
    matrix = saved(write({"m": rows}, [(1, 1, 2, 3)]))
    rows = [("floor", "id"), (2, "a"), (None, "b"), (1, "c")]
    nodes = saved(write({"n": rows}, [(1, 2, 0, 0)]), "nodes")
    graph = seqloc.read_graph(matrix, nodes=nodes, order_attribute="floor")
    assert (graph.m, graph.labels.tolist()) == (3, [*"cab"])


@in_any_format
def test_a_hidden_sheet_is_read_only_on_purpose(write, saved):
    path = saved(write({"edges": OTHER, "Sheet1": EDGES}, hidden=["edges"]))
    assert (seqloc.read_graph(path).m, seqloc.read_graph(path, sheet="edges").m) == (3, 2)
    ages = [("id", "age"), (1, 9), (2, 7), (3, 8), (4, 6)]
    path = saved(write({"edges": EDGES, "nodes": ages}, hidden=["nodes"]))
    graph = seqloc.read_graph(path, nodes=path, order_attribute="age")
    assert graph.labels.tolist() == [4, 2, 3, 1]


@in_any_format
@pytest.mark.parametrize("error", ["#N/A", "#DIV/0!"])
def test_an_error_is_neither_a_vertex_nor_no_edge(write, error, saved):
    edges = [("from", "to"), ("a", "b"), ("b", "c"), (error, "c"), ("a", error)]
    matrix = [[None, *"abc"], ["a", 0, 1, error], ["b", 1, 0, 1], ["c", 0, 1, 0]]
    for rows in (edges, matrix):
        with pytest.raises(SeqlocError, match=error):
            seqloc.read_graph(saved(write({"graph": rows})))


@in_any_format
@pytest.mark.parametrize(
    ("values", "days"),
    [
        ([datetime(1850, 1, 1, 18), datetime(1850, 1, 3, 6), datetime(1850, 1, 11, 18)], [1.5, 10]),
        ([timedelta(hours=hours) for hours in (6, 24, 246)], [0.75, 10]),
    ],
    ids=["before 1900", "long durations"],
)
def test_dates_and_durations(write, values, days, saved):
    path = saved(write({"nodes": [("id", "t"), *zip("cab", values, strict=True)]}))
    graph = seqloc.prepare([("a", "b"), ("b", "c")], nodes=path, order_attribute="t")
    assert graph.labels.tolist() == [*"cab"]
    assert (graph.sort_key.values[1:] - graph.sort_key.values[0]).tolist() == days


def test_a_binary_workbook_is_named(saved):
    with pytest.raises(SeqlocError, match=r"xlsb.*save it as xlsx"):
        seqloc.read_graph(saved(zipped({"xl/workbook.bin": "", "xl/styles.bin": ""})))


def test_blank_and_repeated_cells_take_no_room():
    assert seqloc.read_graph(INPUTS / "oversize/styled_blanks.xlsx").m == 24
    with pytest.raises(SeqlocError, match="90,024 rows and 1,000 columns"):
        seqloc.read_graph(INPUTS / "oversize/repeated_cells.ods")


def test_one_distant_cell(saved):
    far = '<row r="2000000000"><c r="A2000000000"><v>9</v></c></row></sheetData>'
    in_xlsx = rewritten(xlsx(edges=EDGES), "</sheetData>", far)
    far = (
        '<table:table-row table:number-rows-repeated="2000000000"/><table:table-row>'
        '<table:table-cell office:value-type="float" office:value="9"/></table:table-row>'
    )
    in_ods = rewritten(ods(edges=EDGES), "(?=</table:table>)", far)
    for data in (in_xlsx, in_ods):
        graph = seqloc.read_graph(saved(data))
        assert (graph.labels.tolist(), graph.m) == ([1, 2, 3, 4, 9], 3)


def test_a_distant_column_beside_many_rows(saved):
    rows = [EDGES[0], *((k, k + 1) for k in range(2000))]
    data = rewritten(xlsx(edges=rows), '(?=</row><row r="9")', '<c r="XFD8"><v>1</v></c>')
    with pytest.raises(SeqlocError, match=r"16,384 columns.*stray"):
        seqloc.read_graph(saved(data))
