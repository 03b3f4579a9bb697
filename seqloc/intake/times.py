"""Dates, times of day and years of two eras, as people spell them."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqloc.core.graphs.graph import FloatArray, IntArray
from seqloc.errors import SeqlocError, a_few

_DAYS = [
    *(f"%Y{s}%m{s}%d" for s in "-/."),
    *(f"%{a}{s}%{b}{s}%{y}" for a, b in ("dm", "md") for s in "-/." for y in "Yy"),
    *(day.replace("%b", month) for month in ("%b", "%B") for day in (
        "%d %b %Y", "%d-%b-%Y", "%d-%b-%y", "%d/%b/%Y", "%d%b%Y", "%d. %b %Y", "%d %b, %Y",
        "%b %d, %Y", "%b %d %Y", "%b %Y", "%b-%Y", "%Y-%b-%d", "%Y %b %d",
    )),
    "%d. %m. %Y", "%Y-%m", "%Y/%m", "%m/%Y", "%Y年%m月%d日",
]  # fmt: skip
# A weekday, the end of 1st or Sept, and the point of Jan.
_ORNAMENT = re.compile(
    r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +|(?<=\d)(st|nd|rd|th)\b( of\b)?"
    r"|(?<=sep)t\b\.?|(?<=[a-z]{3})\."
)
_SIGNED_DATE = re.compile(r"(-\d{3}|[+-]?\d{4,6})-\d\d-\d\d([T ]\d\d:\d\d:\d\dZ?)?")
_TIME = re.compile(r"(?:,? +|T)(\d\d?:\d\d.*)")
_CLOCK = re.compile(
    r"(?i)(?:(?P<days>-?\d{1,5}) days?,? \+?)?(?P<hours>\d{1,4})(?=[:h]\d|\s?[ap])"
    r"(?:[:h](?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d(?:[.,]\d+)?))?)?"
    r"\s*(?:(?P<half>[ap])\.?m\.?)?"
    r"\s*(?:z|(?P<zone>[+-]\d\d):?(?P<zone_minutes>\d\d)?(?: \(?[a-z]{3,5}\)?)?)?"
)
_NANOSECONDS = re.compile(r"(?<=:\d\d[.,]\d{6})\d+")
_ZONE_NAME = re.compile(
    r"(:\d\d(?:[.,]\d+)?(?:\s?[AaPp][Mm])?)\s?(?![AP]M)([A-Z]{2,5})\b([+-]\d\d?(?::?\d\d)?)?"
)
_ZONES = {
    name: hours
    for hours, names in {
        -10: "HST", -9: "AKST", -8: "PST AKDT", -7: "MST PDT", -6: "CST MDT", -5: "EST CDT",
        -4: "EDT", 0: "UTC UT GMT WET", 1: "CET BST WEST MEZ", 2: "CEST EET MESZ", 3: "EEST MSK",
        8: "HKT SGT AWST", 9: "JST KST", 10: "AEST", 11: "AEDT", 12: "NZST", 13: "NZDT",
    }.items()
    for name in names.split()
}  # fmt: skip
_YEAR = re.compile(r"(ad|ce|bce?)?([1-9]\d{0,8})(?:cal)?(ad|ce|nchr|bce?|vchr)?")
_EPOCH, _MICROSECOND = datetime(1970, 1, 1), timedelta(microseconds=1)


def date_readings(texts: Sequence[str], date_format: str | None = None) -> list[NDArray[Any]]:
    """Each way to read them all as dates, in UTC where they have a zone."""
    if not date_format:
        if not re.search(r"\d.*[-/. 年].*\d|[A-Za-z]{3}\.?[ -]?\d{4}", texts[0]):
            return []
        if any(text.startswith(("+", "-", "0000-")) for text in texts):
            return _signed_dates(texts)
    if not date_format or "%Z" in date_format or not _has_time(date_format):
        texts = _with_offsets(texts)  # strptime knows only the machine's own zone by name
    texts, nanoseconds = _without_nanoseconds(texts)
    if date_format:
        readings = _moments(texts, re.sub(" ?%Z", "%z", date_format))
    elif not (readings := _moments(texts, None)):
        for spelling in _DAYS:
            readings += (found := _moments(texts, spelling))
            if found and "%y" in spelling:
                readings += _in_other_century(found[0])
    return [_with_nanoseconds(moments.view("M8[us]"), nanoseconds) for moments in readings]


def clock_times(texts: Sequence[str]) -> NDArray[Any] | None:
    """The time since midnight, or a duration that is written like it."""
    if not re.match(r"\d{1,4}(?:[:h]\d|\s?[AaPp])|-?\d+ day", texts[0]):
        return None
    texts, nanoseconds = _without_nanoseconds(_with_offsets(texts))
    try:
        times = np.fromiter(map(cache(_time_of_day), texts), np.int64, len(texts)).view("m8[us]")
    except ValueError:
        return None
    is_short = np.array([bool(re.fullmatch(r"\d+:\d\d", text)) for text in texts])
    if not is_short.all() and (times[is_short] > np.timedelta64(24, "h")).any():
        return None  # 59:30 beside 1:02:10 is rather in minutes
    return _with_nanoseconds(times, nanoseconds)


def years(texts: Sequence[str]) -> FloatArray | None:
    """Counted as astronomers do, so that 1 BC is 0 and lies one year before AD 1."""
    found = []
    for text in texts:
        plain = re.sub(r"(?<=\d)[,.](?=\d{3})|(?<=[a-z])\.|\s", "", text.lower())
        if not (match := _YEAR.fullmatch(plain)):
            return None
        is_before = (match[1] or match[3] or "").startswith(("b", "v"))
        found.append(1 - int(match[2]) if is_before else int(match[2]))
    return np.array(found, dtype=float) if re.search("[A-Za-z]", "".join(texts)) else None


def as_python(values: NDArray[Any]) -> list[Any]:
    """An array's values, with dates as datetimes; as text where a datetime cannot hold them."""
    if values.dtype.kind != "M":
        return values.tolist()
    coarse = values.astype("M8[us]")
    is_fine = values - coarse > np.timedelta64(0, "ns")
    moments = coarse.astype(object)
    is_far = (coarse < np.datetime64(datetime.min)) | (coarse > np.datetime64(datetime.max))
    moments[is_far] = coarse[is_far].astype("M8[s]").astype(str)
    return np.where(is_fine, values.astype(str), moments).tolist()


def _signed_dates(texts: Sequence[str]) -> list[NDArray[Any]]:
    """ISO's spelling of years before the common era, which Python's datetime lacks."""
    if not all(map(_SIGNED_DATE.fullmatch, texts)):
        return []
    try:
        return [np.array([text.strip("+Z") for text in texts], dtype="M8[s]")]
    except ValueError:
        return []


def _with_offsets(texts: Sequence[str]) -> Sequence[str]:
    """Spell 'EST' as '-0500'. A name that they all share need not be known."""
    if not re.search("[A-Z][A-Z]", joined := "\n".join(texts)):
        return texts
    names = {name for _, name, _ in _ZONE_NAME.findall(joined)}
    unknown = names - _ZONES.keys()
    if "CST" in names and names.isdisjoint(["CDT", "EST", "EDT", "MST", "MDT", "PST", "PDT"]):
        unknown.add("CST")  # it is China's too
    if unknown and (len(names) > 1 or not all(map(_ZONE_NAME.search, texts))):
        raise SeqlocError(
            f"The time zone {a_few(sorted(unknown))} is unknown or has several meanings. "
            "Write its offset instead, such as +05:30."
        )

    def offset(match: re.Match[str]) -> str:
        stated = match[3] or f"{_ZONES.get(match[2], 0):+d}"
        hours, minutes = re.split(r":|(?<=\d)(?=\d\d$)|$", stated)[:2]
        return f"{match[1]}{hours[0]}{hours[1:]:0>2}{minutes or '00'}"

    return [_ZONE_NAME.sub(offset, text) for text in texts]


def _without_nanoseconds(texts: Sequence[str]) -> tuple[Sequence[str], IntArray | None]:
    """Python's datetime ends at microseconds."""
    if not re.search(r"[.,]\d{7}", "\n".join(texts)):
        return texts, None
    digits = ("".join(_NANOSECONDS.findall(text))[:3].ljust(3, "0") for text in texts)
    return [_NANOSECONDS.sub("", text) for text in texts], np.fromiter(map(int, digits), np.int64)


def _with_nanoseconds(times: NDArray[Any], nanoseconds: IntArray | None) -> NDArray[Any]:
    if nanoseconds is None or np.abs(times.view(np.int64)).max() > 2**63 // 1001:
        return times
    return times + nanoseconds.view("m8[ns]")


def _has_time(spelling: str) -> bool:
    return bool(re.search("%[HIXc]", spelling))


def _microseconds(moment: datetime) -> int:
    """Since 1970; in UTC if the moment has a zone."""
    if moment.tzinfo:
        moment = moment.astimezone(UTC).replace(tzinfo=None)
    return (moment - _EPOCH) // _MICROSECOND


def _time_of_day(text: str) -> int:
    """In microseconds."""
    match = _CLOCK.fullmatch(text)
    if not match or not (match["minutes"] or match["half"]):
        raise ValueError(text)
    part = match.groupdict("0")
    hours, minutes = int(part["hours"]), int(part["minutes"])
    if match["half"] and hours <= 12:
        hours = hours % 12 + (12 if part["half"] in "pP" else 0)
    zone_minutes = int(part["zone_minutes"]) * (-1 if part["zone"][0] == "-" else 1)
    span = timedelta(
        days=int(part["days"]),
        hours=hours - int(part["zone"]),
        minutes=minutes - zone_minutes,
        seconds=float(part["seconds"].replace(",", ".")),
    )
    return span // _MICROSECOND


def _moments(texts: Sequence[str], spelling: str | None) -> list[IntArray]:
    """The reading, if there is one, with all days in one spelling; None stands for ISO's."""
    time_of_day = cache(_time_of_day)  # strptime is slow, and days and times recur
    has_time = _has_time(spelling or "")

    @cache
    def day(text: str) -> int:
        try:
            return _microseconds(datetime.strptime(text, spelling or ""))
        except ValueError:
            return _microseconds(datetime.strptime(_ORNAMENT.sub("", text), spelling or ""))

    def read(text: str) -> int:
        if spelling is None:
            return _microseconds(datetime.fromisoformat(text))
        if ":" in text and not has_time and (time := _TIME.search(text)):
            return day(text[: time.start()]) + time_of_day(time[1])
        return day(text)

    try:
        return [np.fromiter(map(read, texts), np.int64, len(texts))]
    except (ValueError, OverflowError, re.error):
        return []


def _in_other_century(moments: IntArray) -> list[IntArray]:
    """68 is read as 2068 and 69 as 1969. Years that crowd around that cut are in doubt."""
    century, ascending = timedelta(days=36525) // _MICROSECOND, np.sort(moments)
    gaps = np.diff(ascending, append=ascending[0] + century)
    start = ascending[(gaps.argmax() + 1) % len(gaps)]
    return [] if start == ascending[0] else [np.where(moments >= start, moments - century, moments)]
