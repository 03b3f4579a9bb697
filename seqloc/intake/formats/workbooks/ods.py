"""OpenDocument's ods, in which one stored cell may stand for any number of equal ones."""

import io
import re
from collections.abc import Iterator
from datetime import timedelta
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from seqloc.intake.formats.workbooks.sheet import Area, Sheet, error_text, stored_number
from seqloc.intake.values import SPREADSHEET_ERROR

_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_BLANKS = {"s": " ", "tab": "\t", "line-break": "\n"}
_MAX_BLANKS = 100
Attributes = dict[str, str]


def ods_sheets(members: dict[str, bytes]) -> Iterator[Sheet]:
    hidden_styles, sheet, line = set(), Sheet("", False), 1
    for _, element in iterparse(io.BytesIO(members["content.xml"])):
        tag = _local(element.tag)
        if tag == "style" and any(_attributes(part).get("display") == "false" for part in element):
            hidden_styles.add(_attributes(element)["name"])
        elif tag == "table-row":
            height = int(_attributes(element).get("number-rows-repeated", 1))
            _add_row(sheet, element, line, height)
            line += height
            element.clear()
        elif tag == "table":
            found = _attributes(element)
            if "name" in found:  # a chart's or a link's own table has none
                sheet.name = found["name"]
                sheet.is_hidden = found.get("style-name") in hidden_styles
                yield sheet
            sheet, line = Sheet("", False), 1


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: Element) -> Attributes:
    return {_local(key): value for key, value in element.items()}


def _add_row(sheet: Sheet, row: Element, line: int, height: int) -> None:
    k = 0
    for cell in row:
        found = _attributes(cell)
        width = int(found.get("number-columns-repeated", 1))
        if _local(cell.tag) == "table-cell":  # and not one that a merged cell covers
            if "formula" in found and "value-type" not in found and not len(cell):
                sheet.unstored.append((line, k))
            sheet.put(Area(line, k, height, width), _value(cell, found))
            down, across = (int(found.get(f"number-{x}-spanned", 1)) for x in ("rows", "columns"))
            if not across:  # pandas gives the last row and column, from 0, in place of the size
                down, across = down + 2 - line, 1
            if (down, across) != (1, 1):
                sheet.merged.append(Area(line, k, down, across))
        k += width


def _value(cell: Element, found: Attributes) -> Any:
    shown = "\n".join(_text(part) for part in cell if _local(part.tag) == "p")
    # Older programs store an error as 0, and only show what it is.
    if found.get("value-type") == "error" or SPREADSHEET_ERROR.fullmatch(shown):
        return error_text(shown)
    if "date-value" in found:
        return found["date-value"].replace("T", " ")
    if "time-value" in found:
        return _duration(found["time-value"])
    if "boolean-value" in found:
        return found["boolean-value"].lower() in ("true", "1")
    if "value" in found and found.get("value-type") != "string":
        return stored_number(found["value"])
    return found.get("string-value") or shown


def _text(element: Element) -> str:
    if blank := _BLANKS.get(_local(element.tag)):
        return blank * min(int(_attributes(element).get("c", 1)), _MAX_BLANKS)
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)


def _duration(text: str) -> str:
    """Such as PT26H30M00S. A time of day is stored in the same way."""
    if not (match := _DURATION.fullmatch(text)):
        return text
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
    span = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    return str(-span if match[1] else span).zfill(len("00:00:00"))
