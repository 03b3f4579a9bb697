"""Excel's xlsx, ordinary or strict. The two differ in their namespaces, which are ignored."""

import io
import posixpath
import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse

from seqloc.intake.formats.workbooks.sheet import Area, Sheet, error_text, stored_number

WORKBOOK = "xl/workbook.xml"
_USUAL_PATHS = {"sharedStrings": "xl/sharedstrings.xml", "styles": "xl/styles.xml"}
_TRUE = "1", "true"


class _Shared(NamedTuple):
    """What the cells of all sheets refer to."""

    strings: list[str]
    times: dict[int, Callable[[float], Any]]  # by style: what a number stands for
    is_stale: bool  # the formulas are to be calculated on opening


def xlsx_sheets(members: dict[str, bytes]) -> Iterator[Sheet]:
    files = {name.lower(): data for name, data in members.items()}
    book, parts = fromstring(files[WORKBOOK]), {}
    for link in fromstring(files["xl/_rels/workbook.xml.rels"]):
        path = posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:].lower()
        parts[link.get("Id")] = posixpath.basename(link.attrib["Type"]), path
    paths = _USUAL_PATHS | dict(parts.values())
    strings, styles = (files.get(paths[kind]) or b"<none/>" for kind in _USUAL_PATHS)
    shared = _Shared(
        [_string(item) for item in fromstring(strings)],
        _time_styles(styles, _is_set(book, "workbookPr", "date1904")),
        _is_set(book, "calcPr", "fullCalcOnLoad"),
    )
    for entry in book.iterfind("{*}sheets/{*}sheet"):
        link_id = next((value for key, value in entry.items() if key.endswith("}id")), None)
        kind, path = parts.get(link_id, ("", ""))
        if kind == "worksheet" and path in files:
            sheet = Sheet(entry.attrib["name"], entry.get("state", "visible") != "visible")
            _fill(sheet, files[path], shared)
            yield sheet


def _is_set(book: Element, tag: str, switch: str) -> bool:
    return any(found.get(switch) in _TRUE for found in book.iterfind(f"{{*}}{tag}"))


def _string(item: Element) -> str:
    """Plain or in several fonts, without the guide to its pronunciation."""
    runs = [*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t")]
    return "".join(run.text or "" for run in runs).replace("_x005F_", "_")


def _time_styles(xml: bytes, from_1904: bool) -> dict[int, Callable[[float], Any]]:
    from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

    styles = fromstring(xml)
    formats = dict(BUILTIN_FORMATS)
    for own in styles.iterfind("{*}numFmts/{*}numFmt"):
        formats[int(own.attrib["numFmtId"])] = own.get("formatCode")
    used = (formats.get(int(xf.get("numFmtId", 0))) for xf in styles.iterfind("{*}cellXfs/{*}xf"))
    return {
        style: partial(serial_time, shown_as=code, from_1904=from_1904)
        for style, code in enumerate(used)
        if is_date_format(code)
    }


def serial_time(days: float, shown_as: str | None, from_1904: bool) -> Any:
    """The date, time of day or duration that Excel stores as a number of days."""
    from openpyxl.styles.numbers import is_timedelta_format
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    epoch = MAC_EPOCH if from_1904 else WINDOWS_EPOCH
    try:
        return from_excel(days, epoch, timedelta=is_timedelta_format(shown_as))
    except (OverflowError, ValueError):
        return "#VALUE!"


def _fill(sheet: Sheet, xml: bytes, shared: _Shared) -> None:
    line, results, sums = 0, {}, set()
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag.endswith("}mergeCell"):
            sheet.merged.append(_area(element.attrib["ref"]))
        if not element.tag.endswith("}row"):
            continue
        line, k = int(float(element.get("r", line + 1))), -1
        namespace = element.tag.removesuffix("row")
        for cell in element.findall(f"{namespace}c"):
            k = _column(cell.attrib["r"].rstrip("0123456789")) if "r" in cell.attrib else k + 1
            sheet.put(Area(line, k), value := _value(cell, namespace, shared))
            if (formula := cell.find(f"{namespace}f")) is not None:
                results[line, k] = value
                if "SUM" in (formula.text or ""):
                    sums.add(line)
        element.clear()
    # Some scripts store nothing for a formula, and others 0. A last row of sums is not needed.
    totals = line if line in sums else None
    results = {place: value for place, value in results.items() if place[0] != totals}
    are_all_unstored = shared.is_stale and not any(results.values())
    sheet.unstored = [p for p, value in results.items() if value is None or are_all_unstored]


def _value(cell: Element, namespace: str, shared: _Shared) -> Any:
    kind, text = cell.get("t", "n"), cell.findtext(f"{namespace}v")
    if kind == "inlineStr":
        return "".join(map(_string, cell.findall(f"{namespace}is")))
    if kind == "str":
        return text or ""
    if not text:
        return None
    if kind == "s":
        return shared.strings[int(text)]
    if kind == "b":
        return text in _TRUE
    if kind == "e":
        return error_text(text)
    if kind == "d":
        from openpyxl.utils.datetime import from_ISO8601

        return from_ISO8601(text)
    as_time = shared.times.get(int(cell.get("s") or 0))
    return as_time(float(text)) if as_time else stored_number(text)


@cache
def _column(letters: str) -> int:
    from openpyxl.utils import column_index_from_string

    return column_index_from_string(letters) - 1


def _area(reference: str) -> Area:
    """Such as A2:A5."""
    corners = re.findall(r"([A-Za-z]+)\$?(\d+)", reference)
    (left, top), (right, bottom) = ((_column(a), int(b)) for a, b in (corners[0], corners[-1]))
    return Area(top, left, bottom - top + 1, right - left + 1)
