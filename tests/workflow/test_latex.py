"""The tables as pdfLaTeX sets them."""

import re
import shutil
import subprocess

import pytest

from helpers import ROOT
from support import escaping
from support.tables import Column, Table, shown

needs_latex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")),
    reason="needs pdflatex and pdftotext",
)
COLUMNS = [
    Column("Name", shown("name"), width=0.1),
    Column("Text", shown("text"), width=0.3),
    Column("x", shown("x")),
]


def typeset(folder, rows, caption="Caption", notes=()):
    """The text on the pages. Nothing may stick out of a column or a page."""
    paths = [str(folder / f"table.{kind}") for kind in ("csv", "md", "tex", "json")]
    Table(caption, rows, ["name"], COLUMNS, notes, rows_per_page=35).write(paths)
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "table.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True)
    log = (folder / "table.log").read_text(errors="replace")
    assert done.returncode == 0, log
    assert not re.findall("Overfull.*|Float too large.*|Missing character.*", log)
    return subprocess.check_output(["pdftotext", "-raw", "table.pdf", "-"], cwd=folder).decode()


@needs_latex
def test_special_characters_are_printed_as_written(tmp_path):
    names = ["50% & #1", "--flag", "[a]*", "$x$ {y}", r"\input", "<a|b>", "† ‡ §", "α ≤ β"]
    text = typeset(tmp_path, [{"name": name, "x": -1.5} for name in names], names[0], names)
    for name in names:
        assert "".join(text.split()).count(name.replace(" ", "")) >= 2
    assert "−1.5" in text


@needs_latex
def test_any_character_compiles_in_a_cell_a_caption_and_a_note(tmp_path):
    characters = "".join(map(chr, [*range(0x250), *range(0x370, 0x410), *range(0x2010, 0x20A0)]))
    characters += "".join(escaping._LATEX) + "日本😀"
    names = re.findall(".{1,8}", characters, re.DOTALL)
    text = typeset(tmp_path, [{"name": name} for name in names], "a_b % é † α [x]", [characters])
    assert "(U+65E5)" in text


@needs_latex
def test_long_names_and_texts_stay_on_the_page(tmp_path):
    names = ["school_contacts_2013_50%_a&b", "WAREHOUSEWORKERSNETWORK", "東京の鉄道", "x" * 70]
    rows = [
        {"name": name, "text": "Who met whom in the week. " * (k % 12), "x": f"row{k}."}
        for k, name in enumerate(names * 10)
    ]
    text = typeset(tmp_path, rows)
    assert re.findall(r"row\d+\.", text) == [row["x"] for row in rows]


@needs_latex
def test_a_table_without_rows_has_its_caption(tmp_path):
    assert "Nothing to show" in typeset(tmp_path, [], "Nothing to show")


def test_the_signs_in_our_own_tables_need_no_code_point():
    scripts = ROOT / "workflow/scripts"
    for path in scripts.glob("tables/*.py"):
        assert "(U+" not in escaping.latex(path.read_text(encoding="utf-8")), path


def test_quotes_and_minus_signs():
    assert escaping.latex("in 'a-1' (-2), the '90s") == "in {`}a-1' ($-$2), the '90s"
