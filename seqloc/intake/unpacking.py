"""From a file to its text: size limits, compression and encodings."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import tarfile
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from seqloc.errors import SeqlocError

MAX_BYTES = 2**30
MAX_IMPLIED_CELLS = 20_000_000  # of a table whose file stores them only as gaps or repeats
MAX_NESTING = 100
_CHUNK = 2**24

_DECOMPRESSORS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P\x90)": bz2.open,  # a block, or the end of an empty stream
    rb"\xfd7zXZ\x00": lzma.open,
}
_DAMAGE = zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""")


def require_size(size: int) -> None:
    if size > MAX_BYTES:
        raise SeqlocError(
            f"It holds more than {MAX_BYTES / 2**20:,.0f} MiB unpacked, which is the limit. "
            "Load a graph this large yourself and pass seqloc its edge array."
        )


def require_depth(depth: int) -> None:
    if depth > MAX_NESTING:
        raise SeqlocError(
            f"It is nested more than {MAX_NESTING} levels deep, which is the limit. "
            "Export it again without nested attributes."
        )


@contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    """The file, within the size limit and seekable even if it is a pipe."""
    try:
        require_size(path.stat().st_size)
        with path.open("rb") as file:
            if path.is_file():
                yield file
            else:
                require_size(len(data := file.read(MAX_BYTES + 1)))
                yield io.BytesIO(data)
    except OSError as error:
        raise SeqlocError(f"{error.strerror}. Check the path.") from error


def read_bytes(path: Path) -> bytes:
    with opened(path) as file:
        return file.read()


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except SeqlocError:
        raise
    except (OSError, EOFError, RuntimeError, ValueError, *_DAMAGE) as e:
        raise SeqlocError(f"It cannot be unpacked ({e}). Download or export it again.") from e


def decompress(data: bytes) -> bytes:
    """Undo gzip, bzip2 or xz. The size is counted before anything is kept."""
    for magic, opener in _DECOMPRESSORS.items():
        if re.match(magic, data):
            with _unpacking(), opener(io.BytesIO(data)) as stream:
                while stream.read(_CHUNK):
                    require_size(stream.tell())
                stream.seek(0)
                return bytes(stream.read())
    return data


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def archive_members(data: bytes) -> dict[str, bytes] | None:
    """The files in a zip or a tar, without hidden ones, or None if the data are neither."""
    if is_zip(data):
        with _unpacking(), zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [m for m in archive.infolist() if not m.is_dir()]
            require_size(sum(member.file_size for member in members))
            # Reading by the declared size keeps a member that understates it from growing.
            files = {m.filename: archive.open(m).read(m.file_size + 1) for m in members}
    elif data[257:265] in (b"ustar\x0000", b"ustar  \x00"):
        with _unpacking(), tarfile.open(fileobj=io.BytesIO(data), mode="r:") as tar:
            entries = [entry for entry in tar if entry.isfile()]
            require_size(sum(entry.size for entry in entries))
            files = {e.name: file.read() for e in entries if (file := tar.extractfile(e))}
    else:
        return None
    return {name: file for name, file in files.items() if not Path(name).name.startswith(".")}


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, with every line ended by a line feed, and a note if the encoding was a guess."""
    notes = []
    declared = encoding or _marked_encoding(data)
    try:
        text = data.decode(declared or "utf-8")
    except LookupError:
        raise SeqlocError(f"Unknown encoding {declared!r}. Try 'utf-8' or 'cp1252'.") from None
    except UnicodeError as error:
        if encoding or (declared or "").startswith(("utf-16", "utf-32")):
            raise SeqlocError(
                f"It is not valid {declared} text. Set the option 'encoding' to the right one."
            ) from error
        text = "".join(map(_decode_line, data.splitlines(keepends=True)))
        notes.append("Read as Windows-1252. If names look wrong, set the option 'encoding'.")
    if "\0" in text:
        raise SeqlocError(
            "It is not a text file, or its encoding is unusual. Save it as CSV or xlsx, "
            "or set the option 'encoding'."
        )
    if not text.isascii():
        text = unicodedata.normalize("NFC", re.sub("[\ufeff\u200b]", "", text))
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.removesuffix("\x1a"), notes


def _decode_line(line: bytes) -> str:
    """Line by line, so that a name is the same in both halves of a file of mixed encodings."""
    for encoding in ("utf-8", "cp1252"):
        try:
            return line.decode(encoding)
        except UnicodeError:
            continue
    return line.decode("latin-1")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:200]
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if head[offset::2].count(0) > len(head) / 4 and 0 not in head[1 - offset :: 2]:
            return encoding
    declared = _XML_ENCODING.match(head)
    # A declaration that reads as ASCII is not in UTF-16, whatever it says.
    return declared[1].decode() if declared and b"utf" not in declared[1].lower() else None
