import socket
from types import SimpleNamespace

import psutil
import pytest

from entroflux.ui.api import share
from entroflux.ui.app import create_app
from entroflux.ui.serving import addresses

LOCAL = "http://127.0.0.1:8050/"


@pytest.fixture(scope="module")
def server():
    return create_app().server


def shared(server, base=LOCAL, fragment="v1.abc", **more):
    body = {"base": base, "fragment": fragment, **more}
    return server.test_client().post("/api/share", json=body).json


def test_a_link_has_an_address_that_students_can_reach(server, monkeypatch):
    assert "--host 0.0.0.0" in shared(server)["advice"]
    assert shared(server, "https://flux.example/")["link"] == "https://flux.example/#v1.abc"

    monkeypatch.setitem(server.config, share.LISTENS_ON, "0.0.0.0")
    monkeypatch.setattr(share, "own_addresses", lambda: {"192.0.2.7": "wifi", "192.0.2.9": "vpn"})
    assert shared(server)["link"] == "http://192.0.2.7:8050/#v1.abc"
    other = "http://192.0.2.9:8050/"
    assert shared(server)["bases"][other] == "192.0.2.9 (vpn)"
    assert shared(server, chosen=other)["link"] == f"{other}#v1.abc"

    monkeypatch.setenv("ENTROFLUX_PUBLIC_URL", "https://class.example")
    assert shared(server)["link"] == "https://class.example/#v1.abc"


def test_a_long_link_gets_a_short_code_that_says_when_it_has_expired(server):
    fragment = "v1." + "a" * 40_000
    key = shared(server, fragment=fragment)["scanned"].removeprefix(LOCAL + "#")
    client = server.test_client()
    assert client.post("/api/link", json={"key": key}).json == {"fragment": fragment}
    assert "expired" in client.post("/api/link", json={"key": "link-" + "0" * 32}).json["message"]


ROUTES = {
    "linux": """Iface\tDestination\tGateway\tFlags\tRefCnt\tUse\tMetric\tMask\tMTU
vm\t00000000\t016433C6\t0003\t0\t0\t900\t00000000\t0
vm\t00000000\t016433C6\t0003\t0\t0\t0\t00000080\t0
wifi\t00000000\t010014AC\t0003\t0\t0\t600\t00000000\t0""",
    "windows": """Netzwerkziel    Netzwerkmaske          Gateway    Schnittstelle Metrik
          0.0.0.0          0.0.0.0     198.51.100.1     198.51.100.2    281
          0.0.0.0          0.0.0.0       172.20.0.1       172.20.0.5     35""",
    "macos": "destination: default\n    gateway: 172.20.0.1\n  interface: wifi\n",
}


@pytest.mark.parametrize("system", ROUTES)
def test_the_default_route_comes_first(system, monkeypatch):
    own = {"lo": "127.0.0.1", "vm": "198.51.100.2", "wifi": "172.20.0.5"}
    listed = {k: [SimpleNamespace(family=socket.AF_INET, address=v)] for k, v in own.items()}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: listed)
    monkeypatch.setattr(
        psutil, "net_if_stats", lambda: dict.fromkeys(own, SimpleNamespace(isup=True))
    )
    monkeypatch.setattr(addresses, "routing_table", lambda: ROUTES[system])
    assert [*addresses.own_addresses().values()] == ["wifi", "vm"]


@pytest.mark.parametrize("odd", ["\ud800", "\U0001f600" * 900, "\0", "[", ":99999"], ids=len)
def test_no_route_faults_on_odd_text(server, odd):
    names = "base", "chosen", "key", "job", "upload", "query", "text", "among", "mapKey"
    model = {"text": f"R: A --> B # {odd}", "title": odd}
    body = dict.fromkeys(names, f"http://x{odd}") | {"fragment": "v1.abc", "jobs": [odd]}
    body |= {"model": model, "state": {"model": model}}
    for rule in server.url_map.iter_rules():
        if rule.rule.startswith("/api/"):
            assert server.test_client().post(rule.rule, json=body).status_code < 500, rule
