"""Seeded properties: how a file is saved never changes its graph, and damage never crashes."""

import csv
import gzip
import io
import random

import pytest

import seqloc
from helpers import INPUTS, layouts
from seqloc import SeqlocError

NAMES = [
    "Zoë",
    "NA",
    "null",
    "#tag",
    "=1+1",
    "<b>",
    "a_b & 50%",
    "$x$",
    "O'Hara",
    'say "hi"',
    "a, b",
]


def spelled(rows, rng):
    """The rows as some program or person might save them."""
    separator, text = rng.choice(",;\t|"), io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(text, delimiter=separator, quoting=quoting, lineterminator="\n")
    text.write(rng.choice(["", "Field notes\n", "\n\n", "# exported\n"]))
    pad = rng.choice(["", " "])
    for row in rows:
        writer.writerow([f"{pad}{cell}{pad}" for cell in row])
        if rng.random() < 0.1:
            text.write(rng.choice(["\n", separator * (len(row) - 1) + "\n"]))
    data = text.getvalue().replace("\n", rng.choice(["\n", "\r\n", "\r"]))
    encoded = data.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return gzip.compress(encoded) if rng.random() < 0.2 else encoded


def random_edges(rng):
    n = rng.randint(4, len(NAMES))
    labels = rng.sample(NAMES if rng.random() < 0.5 else range(200), n)
    tree = [(labels[rng.randrange(k)], labels[k]) for k in range(1, n)]
    return labels, tree + [tuple(rng.sample(labels, 2)) for _ in range(rng.randrange(8))]


@pytest.mark.parametrize("seed", range(150))
def test_any_spelling_of_an_edge_list(seed, saved):
    rng = random.Random(seed)
    _, edges = random_edges(rng)
    header = [*map(rng.choice([str.lower, str.upper, str.title]), ["source", "target", "weight"])]
    columns = rng.choice([(0, 1), (1, 0), (0, 1, 2), (2, 0, 1)])
    rows = [[row[k] for k in columns] for row in [header, *((*e, rng.random()) for e in edges)]]
    graph, clean = seqloc.read_graph(saved(spelled(rows, rng))), seqloc.prepare(edges)
    assert graph.labels.tolist() == clean.labels.tolist()
    assert graph.edges.tolist() == clean.edges.tolist()


@pytest.mark.parametrize("seed", range(80))
def test_any_spelling_of_a_labelled_matrix(seed, saved):
    rng = random.Random(seed)
    labels, edges = random_edges(rng)
    linked, top = set(map(frozenset, edges)), rng.sample(labels, len(labels))
    rows = [["", *top], *([u, *(int({u, v} in linked) for v in top)] for u in labels)]
    graph = seqloc.read_graph(saved(spelled(rows, rng)))
    assert graph.labels.tolist() == list(map(str, labels))
    assert {frozenset((labels[u], labels[v])) for u, v in graph.edges} == linked


@pytest.mark.parametrize("write", layouts.WRITERS, ids=lambda write: write.__name__)
def test_any_layout_is_the_same_graph_or_refused(write, saved):
    is_unnamed, was_read = write in layouts.UNNAMED, []
    for seed in range(120):
        sample = layouts.sample(seed, (17, 40) if is_unnamed else (8, 12, 17, 40))
        path = saved(write(sample))
        try:
            graph = seqloc.read_graph(path)
        except SeqlocError:
            graph = seqloc.read_graph(path, columns=[2, 3]) if is_unnamed else None
        was_read.append(graph is not None)
        assert graph is None or layouts.is_same(graph, sample, write in layouts.MATRICES), seed
    assert sum(was_read) >= (1 if write is layouts.plain else 0.9) * len(was_read)


SAMPLES = sorted(path for path in INPUTS.rglob("*.*") if path.parent.name != "oversize")


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_a_damaged_file_gives_a_graph_or_a_message(path, saved):
    rng, outcomes = random.Random(path.name), set()
    for _ in range(20 if path.parent.name == "saved" else 150):  # those are larger
        data = bytearray(path.read_bytes())
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data) + 1)
            junk = rng.choice([b"", b'"', b"\n", b"-", b"[", b"<", b"\xff", b"9" * 25, b",", b" "])
            data[at : at + rng.choice([0, 1, 5, 500])] = junk
        try:
            outcomes.add(seqloc.read_graph(saved(bytes(data), path.name)).n >= 3)
        except SeqlocError as error:
            outcomes.add(path.name in str(error))
    assert outcomes == {True}
