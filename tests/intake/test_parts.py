"""A graph's parts, by a column of its edges or an attribute of its vertices."""

from datetime import date, datetime

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

from helpers.layouts import text
from helpers.server import zipped
from seqloc import SeqlocError
from seqloc.core.graphs.graph import take_vertices
from seqloc.intake.loading import load
from seqloc.intake.options import ReadOptions
from seqloc.intake.parts import split_by

RNG = np.random.default_rng(0)
ROWS = pd.DataFrame(
    {
        "source": RNG.integers(12, size=90),
        "target": RNG.integers(12, size=90),
        "season": RNG.choice([9, 10, 11], size=90),
        "calls": RNG.integers(1, 9, size=90),
    }
)
NODES = pd.DataFrame(
    {"id": range(13), "age": RNG.permutation(13), "school": [*["s10", "s2", "s1"] * 4, "s3"]}
)
RENAMED = ROWS.rename(columns={"source": "a", "target": "b"})[["season", "a", "b", "calls"]]
NETWORK = nx.from_pandas_edgelist(ROWS, edge_attr=True, create_using=nx.MultiDiGraph)


def split(source, by, order=None, **options):
    return split_by(source, by, ReadOptions(**options), order)


def weighed(graph):
    pairs = map(frozenset, graph.labels[graph.edges].astype(int).tolist())
    return dict(zip(pairs, graph.weights.tolist(), strict=True))


def arcs_of(graph):
    return sorted(map(tuple, graph.labels[graph.arcs.ends].astype(int).tolist()))


def totals(rows):
    rows = rows[rows.source != rows.target]
    return rows.calls.groupby(list(map(frozenset, rows[["source", "target"]].values))).sum()


def written(write):
    def save(folder):
        write(path := folder / "graph.xlsx")
        return path

    return save


def netzschleuder(path):
    nodes = text([["# index"], *([k] for k in range(12))])
    path.write_bytes(zipped({"edges.csv": "# " + ROWS.to_csv(index=False), "nodes.csv": nodes}))


SOURCES = {
    "CSV": (written(lambda path: ROWS.to_csv(path, index=False)), "season"),
    "by number": (written(lambda path: ROWS.to_csv(path, index=False)), "3"),
    "first, unknown headings": (written(lambda path: RENAMED.to_csv(path)), "Season"),
    "first, no header": (written(lambda path: path.write_text(text(RENAMED.values, " "))), 1),
    "xlsx": (written(ROWS.to_excel), "season"),
    "Parquet": (written(RENAMED.to_parquet), "season"),
    "GML": (written(lambda path: nx.write_gml(NETWORK, path)), "season"),
    "GraphML": (written(lambda path: nx.write_graphml(NETWORK, path)), "season"),
    "Netzschleuder": (written(netzschleuder), "season"),
    "frame": (lambda _: RENAMED, "season"),
    "bare frame": (lambda _: pd.DataFrame(RENAMED.values), 1),
    "index": (lambda _: RENAMED.set_index(["season", "a", "b"]), "season"),
    "index of the parts": (lambda _: ROWS.set_index("season"), "season"),
    "polars": (lambda _: pl.from_pandas(ROWS), "season"),
    "networkx": (lambda _: NETWORK, "season"),
    "igraph": (lambda _: igraph.Graph.DataFrame(ROWS), "season"),
}


@pytest.mark.parametrize(("make", "by"), SOURCES.values(), ids=SOURCES)
def test_by_a_column_of_the_edges(make, by, tmp_path):
    found = split(make(tmp_path), by, weighted=True, nodes=NODES, order_attribute="age")
    assert [(key, type(key)) for key in found.parts] == [(9, int), (10, int), (11, int)]
    assert found[3:] == (None, 0, 0)
    assert weighed(found.whole) == totals(ROWS).to_dict()
    for season, part in found.parts.items():
        rows = ROWS[ROWS.season == season]
        assert weighed(part) == totals(rows).to_dict()
        assert arcs_of(part) == sorted(zip(rows.source, rows.target, strict=True))
        assert part.labels.astype(int).tolist() == NODES.sort_values("age").id.tolist()
        assert part.sort_key is found.whole.sort_key
        assert (part.directed, part.facts.edge_groups) == (found.whole.directed, None)


@pytest.mark.parametrize(
    "options", [{}, {"multigraph": True}, {"directed": False}, {"weight": "calls"}], ids=str
)
def test_a_part_is_what_its_rows_alone_give(options):
    order = RNG.permutation(12).tolist()
    found = split(ROWS, "season", order, **options)
    assert np.array_equal(found.whole.edges, load(ROWS, ReadOptions(**options), order)[0].edges)
    for season, part in found.parts.items():
        alone = load(ROWS[ROWS.season == season], ReadOptions(**options), order)[0]
        assert np.array_equal(part.edges, alone.edges)
        assert np.array_equal(part.weights, alone.weights)
        assert (part.multigraph, part.arcs is None) == (alone.multigraph, alone.arcs is None)


def test_the_column_is_never_the_weight(saved):
    path = saved("a,b,value\n1,2,0\n1,2,0\n2,3,0\n1,2,5\n")
    parts = split(path, "value", weighted=True).parts
    assert {key: part.weights.tolist() for key, part in parts.items()} == {0: [2, 1], 5: [1]}
    with pytest.raises(SeqlocError, match="both name"):
        split(path, "value", weight="value")


def test_gaps_dropped_vertices_and_empty_parts(saved):
    rows = "1,2,x,1\n2,3,x,1\n3,4,,1\n1,3,NA,1\n2,2,loop,1\n1,4,zero,0\n7,8,apart,1\n5,,x,\n"
    found = split(saved(f"from,to,kind,weight\n{rows}"), "kind", largest_component=True)
    sizes = {key: (part.n, part.m) for key, part in found.parts.items()}
    assert sizes == {"apart": (4, 0), "loop": (4, 0), "x": (4, 2), "zero": (4, 0)}
    assert found.unassigned == 2


def test_edges_without_a_direction_are_arcs_each_way():
    frame = pd.DataFrame({"source": [1, 2, 3], "target": [2, 3, 1], "lab": [*"pqq"]})
    mixed = split(frame.assign(Type=["Directed", "Undirected", "Directed"]), "lab").parts
    assert (arcs_of(mixed["p"]), arcs_of(mixed["q"])) == ([(1, 2)], [(2, 3), (3, 1), (3, 2)])
    both = split(nx.from_pandas_edgelist(frame, edge_attr=True), "lab", directed=True).parts
    assert arcs_of(both["p"]) == [(1, 2), (2, 1)]


def test_two_modes_that_share_ids(saved):
    found = split(saved("grave,find,site\n1,1,n\n1,2,s\n2,1,s\n"), "site", two_mode=True)
    south = found.parts["s"]
    assert south.labels[south.arcs.ends].tolist() == [["grave 1", "find 2"], ["grave 2", "find 1"]]
    assert south.kind_of.tolist() == [0, 0, 1, 1]


@pytest.mark.parametrize(
    ("values", "keys"),
    [
        (["10", "9", "9.0"], [9, 10]),
        ([2020.0, np.nan, 1999.0], [1999, 2020]),
        (["0.5", "10", "2"], [0.5, 2.0, 10.0]),
        (["1.1", "1.10", "1.2"], ["1.1", "1.2", "1.10"]),
        (["chr10", "chrX", "chr2"], ["chr2", "chr10", "chrX"]),
        ([True, False, True], ["False", "True"]),
        (["13/01/2021", "02/02/2020", None], [date(2020, 2, 2), date(2021, 1, 13)]),
        (pd.to_datetime(["2021-01-13", None, "2020-02-02"]), [date(2020, 2, 2), date(2021, 1, 13)]),
        (pd.to_datetime(["2021-01-13 10:00"] * 3), [datetime(2021, 1, 13, 10)]),
        (pd.Categorical(["b", "a", None]), ["a", "b"]),
        ([None] * 3, []),
    ],
)
def test_keys_are_plain_and_sorted(values, keys):
    edges = pd.DataFrame({"source": [0, 1, 2], "target": [1, 2, 0]})
    nodes = pd.DataFrame({"id": [0, 1, 2], "x": values})
    for found in (split(edges.assign(x=values), "x"), split(edges, "x", nodes=nodes)):
        assert [(key, type(key)) for key in found.parts] == [(key, type(key)) for key in keys]


def test_dates_in_doubt_need_their_format(saved):
    path = saved("from,to,day\n1,2,01/02/2021\n2,3,02/01/2021\n")
    with pytest.raises(SeqlocError, match="--date-format"):
        split(path, "day")
    assert split(path, "day", date_format="%d/%m/%Y").parts[date(2021, 2, 1)].edges.tolist() == [
        [0, 1]
    ]


def test_by_an_attribute_of_the_vertices(saved):
    nodes = NODES.assign(school=NODES.school.mask(NODES.id == 4))
    path = saved(nodes.to_csv(index=False), "nodes.csv")
    found = split(ROWS, "school", weight="calls", nodes=path, order_attribute="age")
    assert list(found.parts) == list(found.members) == ["s1", "s2", "s3", "s10"]
    for school, part in found.parts.items():
        members = np.flatnonzero(found.whole.attributes["school"] == school)
        expected = take_vertices(found.whole, members)
        assert np.array_equal(found.members[school], members)
        assert np.array_equal(part.edges, expected.edges)
        assert np.array_equal(part.sort_key.values, expected.sort_key.values)
        assert (weighed(part), arcs_of(part)) == (weighed(expected), arcs_of(expected))
    pairs = list(totals(ROWS).index)
    assert found.unassigned == sum(4 in pair for pair in pairs)
    assert found.between == sum(4 not in p and len({v % 3 for v in p}) > 1 for p in pairs)


@pytest.mark.parametrize(
    ("by", "message"),
    [
        ("calls", "both a column of the edges and an attribute.*number"),
        ("saeson", "nearest is 'season'"),
        ("shcool", "nearest is 'school'"),
        ("source", "besides their ends"),
        (None, "takes a name"),
    ],
)
def test_a_name_must_mean_one_thing(by, message):
    with pytest.raises(SeqlocError, match=message):
        split(ROWS, by, nodes=NODES.assign(calls=1), node_id="id")


def test_a_long_list_of_many_parts(saved):
    rows = [(2**60 + k % 1000, k, k + 1, 1 + k % 3) for k in range(12_000)]
    path = saved(text([("wave", "source", "target", "calls"), *rows]))
    parts = split(path, "wave", weighted=True).parts
    assert list(parts) == [2**60 + k for k in range(1000)]
    assert weighed(parts[2**60 + 7]) == {frozenset(row[1:3]): row[3] for row in rows[7::1000]}
    with pytest.raises(SeqlocError, match="nearest is 'wave'"):
        split(path, "wav")
