"""The download client against a loopback server that misbehaves."""

import json
import time
from email.utils import formatdate
from threading import Event

import pytest

from helpers.server import answer, network_zip
from seqloc.io import download
from seqloc.io.download import Client, DownloadError
from seqloc.io.netzschleuder import cache_name, fetch_network

ZIP = network_zip(3, [(0, 1), (1, 2)])


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """The client's pauses, recorded and not waited for."""
    recorded = []
    monkeypatch.setattr(download.time, "sleep", recorded.append)
    return recorded


def test_it_says_who_it_is(server):
    server.serve_network("good", answer(ZIP))
    assert fetch_network(Client(), "good", server.url) == ZIP
    assert server.requests[0][1]["User-Agent"].startswith("seqloc/")


def test_a_single_entry_may_be_called_network(server):
    server.routes["/net/old/files/network.csv.zip"] = [answer(ZIP)]
    assert fetch_network(Client(), "old", server.url) == ZIP


def test_names_are_percent_encoded(server):
    server.routes["/net/a%20b/files/..%2Fc%3F.csv.zip"] = [answer(ZIP)]
    assert fetch_network(Client(), "a b/../c?", server.url) == ZIP
    assert "/" not in cache_name("a b/../c?")


@pytest.mark.parametrize(
    ("reply", "message", "requests"),
    [
        (answer(status=404), "has no network 'x'", 3),
        (answer(status=401), "restricted", 1),
        (answer(b"<!DOCTYPE html><title>Sign in</title>"), "web page", 1),
        (answer(b"hello"), "not a zip", 1),
        (answer(ZIP, cut_at=50), "cut off", 3),
        (answer(ZIP, cut_at=50, headers={"Content-Length": None}), "cut off", 3),
        (lambda handler: None, "cut off", 3),
        (answer(status=503), "busy or failing", 3),
        (answer(status=429, headers={"Retry-After": 3600}), "Try again in 3600 s", 1),
    ],
)
def test_each_failure_has_its_message_and_bounded_retries(server, reply, message, requests):
    server.serve_network("x", reply)
    with pytest.raises(DownloadError, match=message):
        fetch_network(Client(), "x", server.url)
    assert len(server.requests) == requests


def test_an_entry_with_sub_networks_lists_them(server):
    server.routes["/api/net/village"] = [answer(json.dumps({"nets": ["one", "two"]}).encode())]
    with pytest.raises(DownloadError, match="'village/one', 'village/two'"):
        fetch_network(Client(), "village", server.url)


@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_honoured(server, pauses, as_date):
    when = formatdate(time.time() + 50, usegmt=True) if as_date else 50
    busy = answer(status=429, headers={"Retry-After": when})
    server.serve_network("x", busy, answer(ZIP, cut_at=9), answer(ZIP))
    assert fetch_network(Client(), "x", server.url) == ZIP
    assert pauses[0] == pytest.approx(50, abs=10)


def test_the_rate_is_shared_through_the_ledger(server, pauses, tmp_path):
    server.serve_network("x", answer(ZIP))
    for _ in range(3):
        fetch_network(Client(requests_per_minute=2, ledger=tmp_path / "ledger"), "x", server.url)
    assert pauses == [pytest.approx(60, abs=20)]


def test_a_silent_host_is_waited_for_once(server, tmp_path):
    finished = Event()
    server.serve_network("x", lambda handler: finished.wait(30))
    for _ in range(3):
        with pytest.raises(DownloadError, match="Cannot reach"):
            fetch_network(Client(timeout_seconds=0.5, ledger=tmp_path / "ledger"), "x", server.url)
    finished.set()
    assert len(server.requests) <= 1


def test_a_refused_connection_hides_credentials(refusing_url):
    with pytest.raises(DownloadError, match="Cannot reach") as refusal:
        Client().get(refusing_url.replace("//", "//me:secret@") + "/file?token=secret")
    assert "secret" not in str(refusal.value)


def test_offline_opens_no_connection(server):
    with pytest.raises(DownloadError, match="'offline' is set"):
        fetch_network(Client(offline=True), "x", server.url)
    assert not server.requests
