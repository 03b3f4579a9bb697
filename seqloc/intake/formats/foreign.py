"""Formats that are recognised only to be refused, by name and with a way to convert them."""

import re
from collections.abc import Collection
from pathlib import PurePath
from typing import NoReturn

from seqloc.errors import SeqlocError
from seqloc.intake.formats.table import BLANKS, Table
from seqloc.intake.options import ReadOptions

_WEB_PAGE = rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype html|html|head|body)\b"
_GEPHI = "Open it in Gephi and export it as GraphML"
_CYTOSCAPE = "Open it in Cytoscape and export it as GraphML"
_EDGE_LIST = "Save its edges as CSV with the program that wrote it"
_KEEP_EDGES = "Keep only its lines of edges, and name their ends with the option 'columns'"
_UNPACK = "Unpack it and give the graph's file"
_COMMENTS = r"(?:\s|/\*(?s:.*?)\*/|(?://|#|%)[^\n]*\n)*+"
_RECIPE = "The manual has a recipe of a few lines: see {!r} in docs/files.md"
HI_C = (
    "a Hi-C list of pairs (bg2, BEDPE or pairs)",
    "Each end is a chromosome and a position, and needs one id. " + _RECIPE.format("Hi-C pairs"),
)
# A word's number, five fields, its head's number, its relation and two more.
_WORD_IN_CONLL = r"{}(?:\t[^\t\n]*){{5}}\t(?:\d+|_)\t[A-Za-z_][^\t\n]*(?:\t[^\t\n]*){{2}}(?:\n|\Z)"
_TREEBANK = (
    r"(?:#.*\n|\s*\n)*+(?:(?:1-\d+|0\.\d)\t.*\n)*+"
    + _WORD_IN_CONLL.format("1")
    + r"(?:\s*\n|[12][-.]\d|"
    + _WORD_IN_CONLL.format("2")
    + ")",
    "a treebank in CoNLL-U or CoNLL-X",
    "Its words are numbered afresh in each sentence. " + _RECIPE.format("Treebanks"),
)


def _networkx(reader: str) -> str:
    return f"Convert it with networkx: nx.write_graphml(nx.{reader}(path), 'graph.graphml')"


def _igraph(reader: str) -> str:
    return f"Convert it with igraph: igraph.Graph.{reader}(path).write_graphml('graph.graphml')"


# How a file starts, what it then is, and the way out.
_TEXTS = [
    (r"(?s)\s*<.*?(?<=<)gexf\b", "GEXF", _networkx("read_gexf")),
    (r"(?is)\s*<[?g].*?xgmml", "XGMML", _CYTOSCAPE),
    (r'\s*(\{\s*"|\[\s*[\[{])', "JSON", "Load it, and save its edges as CSV or GraphML"),
    (
        rf'(?i){_COMMENTS}(strict\s+)?(di)?graph\b\s*("[^"]*"|[^\s,;{{]*)\s*\{{',
        "Graphviz's DOT",
        "Convert it with Graphviz: gv2gml graph.dot -o graph.gml",
    ),
    (
        r"(?i)\s*dl\b[\s,]*(n[rcm]?\s*[=\s]\s*\d|format\b)(?s:.*?)\bdata\s*[:\n]",
        "UCINET's DL",
        _GEPHI,
    ),
    (r"\s*## pairs format", *HI_C),
    _TREEBANK,
    (r"(?i)\s*nodedef>", "GDF", _GEPHI),
    (r"(?i)\s*\*(node|tie) (data|properties)", "NetDraw's VNA", _GEPHI),
    (r"\s*\(tlp\b", "Tulip's TLP", _GEPHI),
    (rf"{_COMMENTS}LEDA\.GRAPH", "LEDA's format", _networkx("read_leda")),
    (r">>graph6<<", "graph6", _networkx("read_graph6")),
    (r">>sparse6<<|:[?-~]+\s*\Z", "sparse6", _networkx("read_sparse6")),
    (
        r"(c\b[^\n]*\n|\n)*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+",
        "DIMACS",
        _KEEP_EDGES,
    ),
    (
        rf"{_COMMENTS}(\S+ 0\n)*+\S+ \d+\n\S+ \{{",
        "a multiline adjacency list",
        _networkx("read_multiline_adjlist"),
    ),
    (r"(# \S+\n(\S+( \d*\.\d+)?\n|[^\d\s]\S* \d+\n)+){2}#", "LGL", _igraph("Read_Lgl")),
    (r"\s*(graph|flowchart) (TB|TD|BT|LR|RL)\b(?s:.*?)--", "a Mermaid diagram", _EDGE_LIST),
    (rf"(?i){_COMMENTS}\*Nodes\b.*\n\s*id\*int", "NWB, from Network Workbench", _EDGE_LIST),
    (r"(?:H\t\w\w:.*\n)++[SL]\t|(?:S\t\S+\t[ACGTN*].*\n)++L\t", "GFA", _KEEP_EDGES),
    (r"NAME ?:.*\n(?:[A-Z_]+ ?:.*\n)*+[A-Z_]+_SECTION", "TSPLIB", _KEEP_EDGES),
    (
        r".*\n[\d ]+\n(?i:[RCPI][SUHZR][AE]) [\d ]+\n *\(\d*[Ii]\d",
        "Harwell-Boeing",
        "Load it with scipy.io.hb_read and pass the matrix",
    ),
    (r"\s*\([^;\n]*,[^;\n]*\)[^;\n]*;\s*\Z", "a Newick tree", _EDGE_LIST),
    (r"\s*<(\?xml|gxl)(?!(?s:.*?)(?i:<(\w+:)?graphml))", "XML other than GraphML", _EDGE_LIST),
]
_BINARIES = [
    (_WEB_PAGE, "a web page", "Download the data file itself"),
    (rb"(?s)\x93NUMPY|PK\x03\x04.{26}\w+\.npy", "a NumPy file", "Load it and pass the array"),
    (rb"MATLAB \d\.\d MAT-file", "a MAT file", "Load it with scipy.io.loadmat and pass the matrix"),
    (rb"(RD[XA]\d\n)?X\n\0\0\0", "R's RDS or RData", "Save it with write.csv or write_graph"),
    (
        rb"\x80[\x02-\x05][\x95c}\]]",
        "a Python pickle",
        "Load it if you trust it, and pass the graph",
    ),
    (rb"\xe2\x9b\xbe gt", "graph-tool's gt", "Save it as GraphML"),
    (rb"\x89HDF\r\n", "HDF5", _EDGE_LIST),
    (rb"\x28\xb5\x2f\xfd", "compressed by Zstandard", _UNPACK),
    (rb"7z\xbc\xaf|Rar!\x1a", "a 7z or RAR archive", _UNPACK),
]
# A file that only such a zip holds.
_ARCHIVES = {
    "xl/workbook.bin": "Excel's binary workbook, xlsb",
    "Index/Document.iwa": "a document of Apple's Numbers",
}
_SUFFIXES = {".g6": "graph6", ".lgl": "LGL"}  # these need not show in the content


def refuse(name: str, fix: str) -> NoReturn:
    raise SeqlocError(f"It is {name}, which is not read. {fix}.")


def is_web_page(data: bytes) -> bool:
    return bool(re.match(_WEB_PAGE, data))


def refuse_foreign_text(head: str, file_name: str) -> None:
    by_suffix = _SUFFIXES.get(PurePath(file_name).suffix.lower())
    for sign, name, fix in _TEXTS:
        if name == by_suffix or re.match(sign, head):
            refuse(name, fix)


def treebank_notes(head: str) -> list[str]:
    """For a treebank whose columns were chosen all the same."""
    sign, name, fix = _TREEBANK
    if not re.match(sign, head):
        return []
    return [f"It looks like {name}, whose sentences these two columns merge. {fix}."]


def refuse_foreign_bytes(data: bytes) -> None:
    for sign, name, fix in _BINARIES:
        if re.match(sign, data):
            refuse(name, fix)


def refuse_foreign_archive(members: Collection[str]) -> None:
    for sign, name in _ARCHIVES.items():
        if sign in members:
            refuse(name, "Open it and save it as xlsx or CSV")


def refuse_foreign_table(table: Table, options: ReadOptions) -> None:
    """Two formats show only in the whole file."""
    if _is_tgf(table):
        refuse("TGF, the Trivial Graph Format", "Open it in yEd and save it as GraphML")
    if table.separator in (BLANKS, "\t") and _is_metis(table):
        refuse(
            "in the format of METIS and Chaco",
            "Remove its line of sizes and any weights, start the k-th line with the number k, "
            "and set the option 'format' to 'adjlist'",
        )


def _is_tgf(table: Table) -> bool:
    """Vertices, a line with only #, and edges between those vertices."""
    marks = [row.line for row in table.comments if table.text(row).strip() == "#"]
    if len(marks) != 1 or not table.rows[0].line < marks[0] < table.rows[-1].line:
        return False
    ids = [table.text(row).split()[0] for row in table.rows if row.line < marks[0]]
    ends = {end for row in table.rows[len(ids) :] for end in table.text(row).split()[:2]}
    return len(set(ids)) == len(ids) and ends <= set(ids)


def _is_metis(table: Table) -> bool:
    """'N M', perhaps a code for weights, and N lines that list each edge at both its ends."""
    first, *body = [row for row in table.rows if not row.cells[0].startswith("%")] or table.rows
    sizes = " ".join(first.cells)
    if not re.fullmatch(r"[0-9]{1,9} [0-9]{1,12}( [01]{1,3}( [0-9])?)?", sizes):
        return False
    n, m, code, count = map(int, [*sizes.split(), *["0", "1"][sizes.count(" ") - 1 :]])
    skipped, step = code // 100 + code // 10 % 10 * count, 1 + code % 10
    if not 2 < len(body) <= n or sum(len(r.cells[skipped::step]) for r in body) not in (m, 2 * m):
        return False
    comments = {row.line for row in table.comments}
    lines = [k for k in range(first.line + 1, body[-1].line + 1) if k not in comments]
    start = int(not any("0" in row.cells[skipped::step] for row in body))
    vertex = {line: str(k) for k, line in enumerate(lines, start)}
    arcs = {(vertex.get(row.line), cell) for row in body for cell in row.cells[skipped::step]}
    return bool(arcs) and all((v, u) in arcs for u, v in arcs)
