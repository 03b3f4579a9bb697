"""What a file holds: text, a sheet or a data frame. Edges, node tables and orders start here."""

import re
from collections.abc import Collection
from pathlib import PurePath
from typing import Any, NamedTuple

from seqloc.errors import SeqlocError, a_few
from seqloc.intake.column_names import ABOUT_EDGES, ABOUT_VERTICES
from seqloc.intake.formats.foreign import refuse_foreign_archive, refuse_foreign_bytes
from seqloc.intake.formats.netzschleuder_zip import is_netzschleuder
from seqloc.intake.formats.table import Table
from seqloc.intake.formats.workbooks.book import sheets
from seqloc.intake.formats.workbooks.sheet import Sheet, sheet_table
from seqloc.intake.frame_files import stored_frame
from seqloc.intake.unpacking import archive_members, decompress


class Subject(NamedTuple):
    """How to pick one of several sheets or files by its name."""

    wanted: re.Pattern[str]
    unwanted: re.Pattern[str]
    sheet_fix: str


EDGES = Subject(ABOUT_EDGES, ABOUT_VERTICES, "Choose one with the option 'sheet'.")
VERTICES = Subject(ABOUT_VERTICES, ABOUT_EDGES, "Call only the vertices' one 'nodes'.")


def content(data: bytes, name: str, subject: Subject, sheet: str | None = None) -> tuple[Any, str]:
    """A text's bytes, a Table, a DataFrame or Netzschleuder's files; and the innermost name."""
    refuse_foreign_bytes(data := decompress(data))
    if (frame := stored_frame(data)) is not None:
        return frame, name
    members = archive_members(data)
    if (book := sheets(data, members or {})) is not None:
        return _chosen_sheet(book, subject, sheet), name
    if members is None:
        return data, name
    if subject is EDGES and is_netzschleuder(members):
        return members, name
    refuse_foreign_archive(members)
    files = [n for n in members if not PurePath(n).name.lower().startswith(("readme", "licen"))]
    inner = _only(files, subject)
    if inner is None or archive_members(data := decompress(members[inner])) is not None:
        raise SeqlocError(
            f"It is an archive of {a_few(members) or 'nothing'}. Unpack it and give one file."
        )
    return content(data, inner, subject, sheet)


def _chosen_sheet(book: list[Sheet], subject: Subject, wanted: str | None) -> Table:
    """A hidden sheet is read if it is asked for, or if no visible one may be about the subject."""
    filled = {sheet.name: sheet for sheet in book if sheet.is_filled}
    if not filled:
        return Table([], [])
    visible = [name for name, sheet in filled.items() if not sheet.is_hidden]
    if wanted:
        chosen = next((n for n in filled if n.strip().casefold() == wanted.casefold()), None)
    elif all(subject.unwanted.search(n) and not subject.wanted.search(n) for n in visible):
        chosen = _only(filled, subject)
    elif subject is EDGES and not any(filled[name].has_columns for name in visible):
        named = [name for name in filled if subject.wanted.search(name)]
        chosen = _only(named or visible, subject)
    else:
        chosen = _only(visible, subject)
    if chosen is None:
        raise SeqlocError(f"Its sheets are {a_few(filled)}. {subject.sheet_fix}")
    return sheet_table(filled[chosen])


def _only(names: Collection[str], subject: Subject) -> str | None:
    """The one name that is about the subject, or else the only one that may be."""
    found = (
        [name for name in names if subject.wanted.fullmatch(name.strip())]
        or [name for name in names if subject.wanted.search(PurePath(name).name)]
        or [name for name in names if not subject.unwanted.search(PurePath(name).name)]
        or [*names]
    )
    return found[0] if len(found) == 1 else None
