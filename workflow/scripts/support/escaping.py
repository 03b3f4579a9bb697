"""Keep text as text in Markdown and LaTeX."""

import re
import unicodedata

_LATEX = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "[": "{[}",  # after a line's end, [ and * would be read as its options
    "*": "{*}",
    "`": "{`}",
    '"': r"\texttt{\symbol{34}}",
    "–": "--",
    "\N{EM DASH}": "---",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
    "−": "$-$",
    "±": r"$\pm$",
    "×": r"$\times$",
    "→": r"$\to$",
    **{letter: f"{{\\{name}}}" for letter, name in zip("øØłŁ", "oOlL", strict=True)},
    **{"ß": r"{\ss}", "æ": r"{\ae}", "Æ": r"{\AE}", "œ": r"{\oe}"},
}
_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_ACCENTS = dict(zip(_MARKS, "`'^~=u.\"rHvc", strict=True))


def markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]|$&~]|<(?!\d)", r"\\\g<0>", " ".join(text.split()))


def latex(text: str) -> str:
    """ASCII that plain pdfLaTeX sets. A character outside its fonts is shown as U+XXXX."""
    return "".join(map(_latex_character, unicodedata.normalize("NFC", " ".join(text.split()))))


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isprintable():
        if not marks:
            return base
        if len(marks) == 1 and base.isalpha() and marks[0] in _ACCENTS:
            return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"(U+{ord(character):04X})"
