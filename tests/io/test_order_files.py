"""Orders from files and from vertex attributes."""

import pytest

import seqloc
from seqloc import SeqlocError
from seqloc.graphs.attributes import order_by_attribute
from seqloc.io.order_file import order_text

GRAPH = seqloc.prepare([("b", "a"), ("a", "New York"), ("New York", "=1+1")])
ORDER = ["a", "New York", "b", "=1+1"]


@pytest.mark.parametrize(
    "text",
    [
        "a\nNew York\nb\n=1+1\n",
        "vertex\r\na\r\n\r\n New York \r\nb\r\n=1+1",
        "a,New York,b,=1+1\n",
        "Ranking\nPosition;Name\n10;=1+1\n2;New York\n1;a\n9;b\n",
        "name,date\nb,13/01/2021\na,02/12/2020\nNew York,03/01/2021\n=1+1,01/02/2021\n",
    ],
)
def test_order_files(text, saved):
    assert list(seqloc.read_order(saved(text), GRAPH)) == ORDER


def test_a_written_order_reads_back_and_holds_no_formula(saved):
    order = seqloc.spectral_order(GRAPH)
    text = order_text(order)
    assert "\n'=1+1," in text
    again = seqloc.read_order(saved(text), GRAPH)
    assert (list(again), again.optimised) == (list(order), True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a\nb\n=1+1\n", "missing: 'New York'"),
        ("a\nb\nb\nNew York\n=1+1\n", "repeated: 'b'"),
        ("a\nb\nc\nNew York\n=1+1\n", "unknown: 'c'"),
        ("name,year\na,1\nb,\nNew York,3\n=1+1,4\n", "no value for 'b'"),
    ],
)
def test_faulty_orders_are_refused(text, message, saved):
    with pytest.raises(SeqlocError, match=message):
        seqloc.read_order(saved(text), GRAPH)


@pytest.mark.parametrize(
    "values",
    [["10", "9", "-1"], ["1,5", "1,25", "0,5"], ["Mar 2021", "Apr 2020", "Feb 2020"], [*"cba"]],
)
def test_attributes_sort_by_what_they_mean(values):
    graph = seqloc.Graph(3, [(0, 1)], attributes={"Born": values})
    assert list(order_by_attribute(graph, "born")) == [2, 1, 0]
    with pytest.raises(SeqlocError, match="nearest is 'Born'"):
        order_by_attribute(graph, "burn")
