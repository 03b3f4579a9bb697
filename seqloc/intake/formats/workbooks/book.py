"""Recognise a workbook, and hand it to its reader."""

from seqloc.errors import SeqlocError
from seqloc.intake.formats.workbooks.ods import ods_sheets
from seqloc.intake.formats.workbooks.sheet import Sheet
from seqloc.intake.formats.workbooks.xls import xls_sheets
from seqloc.intake.formats.workbooks.xlsx import WORKBOOK, xlsx_sheets

_XLS = b"\xd0\xcf\x11\xe0"


def sheets(data: bytes, members: dict[str, bytes]) -> list[Sheet] | None:
    """None unless the data are xlsx, xls or ods. `members` are their files, if they are a zip."""
    if WORKBOOK in members:
        found = xlsx_sheets(members)
    elif b"opendocument" in members.get("mimetype", b""):
        found = ods_sheets(members)
    elif data.startswith(_XLS):
        found = xls_sheets(data)
    else:
        return None
    try:
        return list(found)
    except MemoryError:
        raise
    except Exception as error:  # damage shows as a fault of the XML, a key, an index or a number
        raise SeqlocError(f"The workbook cannot be read ({error}). Save it again.") from error
