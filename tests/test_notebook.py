import json
import subprocess
import sys
import webbrowser
from html import unescape
from queue import Queue
from types import SimpleNamespace
from urllib.error import URLError
from urllib.request import ProxyHandler, Request, build_opener
from xml.etree import ElementTree

import cobra
import pytest

import entroflux

fetch = build_opener(ProxyHandler({})).open


@pytest.fixture
def chain():
    model = cobra.Model("chain")
    for key, text in {"IN": "--> A", "STEP": "A --> B", "OUT": "B -->"}.items():
        model.add_reactions([reaction := cobra.Reaction(key)])
        reaction.build_reaction_from_string(text, verbose=False)
    model.objective = "OUT"
    return model


def test_a_state_shows_its_map(chain):
    svg = ElementTree.fromstring(entroflux.solve(entroflux.load(chain))._repr_svg_())
    assert {each.get("data-reaction") for each in svg.iter()} >= {"IN", "STEP", "OUT"}


@pytest.mark.server
def test_show_serves_a_cobra_model_unchanged_until_it_is_stopped(chain, monkeypatch):
    opened, before = Queue(), cobra.io.to_json(chain)
    monkeypatch.setattr(webbrowser, "open", opened.put)
    with entroflux.show(chain, entroflux.Scenario(bounds={"IN": (0, 7)}), port=0) as dashboard:
        assert opened.get(timeout=10) == dashboard.url
        html = fetch(dashboard.url).read().decode()
        start = json.loads(unescape(html.split('entroflux-start" content="')[1].split('"')[0]))
        body = json.dumps({"state": start}).encode()
        step = Request(f"{dashboard.url}api/step", body, {"Content-Type": "application/json"})
        assert float(json.load(fetch(step))["solution"]["readouts"]["objective"]) == 7
    assert cobra.io.to_json(chain) == before
    with pytest.raises(URLError):
        fetch(dashboard.url, timeout=5)
    dashboard.stop()


@pytest.mark.server
def test_show_goes_through_colabs_proxy(monkeypatch):
    ports = []
    output = SimpleNamespace(serve_kernel_port_as_iframe=lambda port, **_: ports.append(port))
    monkeypatch.setitem(sys.modules, "google.colab", SimpleNamespace())
    monkeypatch.setitem(sys.modules, "google.colab.output", output)
    with entroflux.show("chain", port=0) as dashboard:
        assert dashboard.url == f"http://127.0.0.1:{ports[0]}/"


def test_show_refuses_an_unknown_id(chain):
    with pytest.raises(entroflux.InputError, match="Did you mean 'STEP'"):
        entroflux.show(chain, entroflux.Scenario(c={"STEPP": 1}), display=False)


def test_importing_it_stays_light():
    code = "import sys, entroflux; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    heavy = {"dash", "flask", "cobra", "pandas", "networkx", "IPython", "scipy.linalg"}
    assert not heavy & {*loaded}
