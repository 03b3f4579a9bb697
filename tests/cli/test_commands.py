"""The command line."""

import json
import subprocess
import sys

import pytest
from PIL import Image

import seqloc
from helpers import INPUTS, ROOT, brute
from helpers.server import answer, network_zip
from seqloc.cli.main import main

BOOKS, PLAIN = ROOT / "resources/polbooks.gml", INPUTS / "plain.txt"


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch, refusing_url):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("SEQLOC_NETZSCHLEUDER_URL", refusing_url)

    def run(*arguments, status=0):
        assert main(list(map(str, arguments))) == status
        return capsys.readouterr()

    return run


def test_json_equals_the_library(cli):
    found = json.loads(
        cli("test", BOOKS, "--order=spectral", "--resamples=19", "--seed=3", "--json").out
    )
    graph = seqloc.read_graph(BOOKS)
    assert (found["n"], found["m"], found["bandwidth"]) == (105, 441, 21)
    assert found["h1"] == seqloc.locality(graph, "spectral")
    assert found["z1"] == seqloc.er_test(graph, "spectral").statistic
    assert found["z1_factor"] == seqloc.z_factor(graph, "spectral")
    assert found["p_orgm"] == seqloc.orgm_test(graph, "spectral").pvalue
    assert (
        found["p_orgm_calibrated"]
        == seqloc.calibrated_orgm_test(graph, n_resamples=19, rng=3).pvalue
    )


def test_notes_go_to_standard_error(cli):
    out, err = cli("test", INPUTS / "both_directions.tsv", "--json", "--resamples=0")
    assert json.loads(out)["m"] == 11
    assert "p_degree" not in out
    assert "Dropped 1 self-loop" in err


def test_too_few_resamples_are_pointed_out(cli):
    assert "can never reject" in cli("test", PLAIN, "--resamples=38").err
    assert "can never reject" not in cli("test", PLAIN, "--resamples=39").err


def test_the_report_is_in_plain_words(cli):
    out = cli("test", BOOKS, "--resamples=99").out
    assert "105 vertices, 441 edges" in out
    assert "The given order is local, beyond what the degrees explain" in out


def test_the_verdict_warns_of_an_order_of_first_appearance(cli):
    assert (
        "in which any graph looks local"
        in cli("test", INPUTS / "hashtags.csv", "--resamples=0").out
    )


def test_what_order_writes_order_reads(cli):
    cli("order", INPUTS / "hashtags.csv", "-o", "order.csv")
    by_file, by_method = (
        json.loads(
            cli("test", INPUTS / "hashtags.csv", "--order", order, "--resamples=0", "--json").out
        )
        for order in ("order.csv", "spectral")
    )
    assert by_file["h1"] == by_method["h1"]
    assert "computed from the edges" in by_file["verdict"]


@pytest.mark.parametrize("output", ["graph.csv", "graph.net"])
def test_a_sample_reads_back(cli, output):
    cli("sample", "-n", 40, "-m", 200, "-r", 8, "--epsilon", 0.05, "--seed", 4, "-o", output)
    expected = seqloc.prepare(brute.band(40, 200, 8, 0.05, seed=4))
    assert seqloc.read_graph(output).edges.tolist() == expected.edges.tolist()


def test_power_and_the_edges_needed(cli):
    assert "0.6908" in cli("power", "-n", 50, "-m", 200, "-r", 37).out
    needed = json.loads(cli("power", "-n", 50, "-r", 37, "--target", 0.9, "--json").out)
    assert needed["m"] == seqloc.edges_needed(seqloc.Envelope.band(50, 37), power=0.9)


def test_plot_takes_a_name_as_text(cli, saved):
    cli("plot", saved(PLAIN.read_bytes(), r"$\bad{$.txt"), "-o", "picture.png")
    assert Image.open("picture.png").convert("L").getextrema() == (0, 255)


def test_a_network_is_downloaded_once(cli, server):
    server.serve_network("path", answer(network_zip(4, [(0, 1), (1, 2), (2, 3)])))
    for _ in range(2):
        out = cli("test", "netzschleuder:path", "--netzschleuder-url", server.url, "--json").out
        assert json.loads(out)["h1"] == pytest.approx(0.6)
    assert len(server.requests) == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["test", "absent.csv"], "No such file"),
        (["test", PLAIN, "--order", "spectrl"], "neither a file nor one of"),
        (["test", PLAIN, "--bandwidth", 99], "from 1 to 7"),
        (["test", PLAIN, "--resamples", -1], "--resamples"),
        (["test", "netzschleuder:polbooks", "--offline"], "not in the cache"),
        (["order", PLAIN, "-o", "."], "Cannot write"),
        (["plot", PLAIN, "-o", "picture.bmp"], "png, pdf, svg"),
        (["sample", "-n", 5, "-m", 99], "do not fit"),
        (["power", "-n", 50, "-r", 20, "--target", 2], "between 0 and 1"),
    ],
)
def test_bad_input_gets_one_line(cli, arguments, message):
    out, err = cli(*arguments, status=2)
    assert out == ""
    assert message in err.splitlines()[-1]


def test_the_input_is_never_overwritten(cli, saved):
    path = saved(PLAIN.read_bytes())
    assert "would replace the graph" in cli("order", path, "-o", path.name, status=2).err
    assert path.read_bytes() == PLAIN.read_bytes()


@pytest.mark.parametrize("command", ["test", "order", "plot", "sample", "power", "reproduce"])
def test_help_has_examples(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert f"examples:\n  seqloc {command} " in capsys.readouterr().out


def test_starting_loads_nothing_heavy():
    code = "import sys, seqloc.cli.main; print(*{name.split('.')[0] for name in sys.modules})"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"scipy", "pandas", "matplotlib", "numba", "requests", "snakemake"} & {*loaded}


@pytest.mark.parametrize("order", ["given", "spectral"])
def test_without_resamples_or_a_fit_nothing_is_compiled(order):
    arguments = [
        "test",
        str(INPUTS / "plain.txt"),
        "--resamples=0",
        "--decay=none",
        f"--order={order}",
    ]
    code = f"import sys, seqloc.cli.main as m; m.main({arguments}); print('numba' in sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert "H1" in output
    assert output.endswith("False\n")
