"""The routes take whatever a link holds, so nothing in a request may be trusted."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from entroflux.ui.app import create_app

CHAIN = {"text": "IN: --> A [0, 4]\nR: A <=> B\nOUT: B -->\nmaximize OUT"}
SCALARS = st.none() | st.booleans() | st.floats() | st.integers() | st.sampled_from(["R", "A", ""])
VALUES = st.recursive(
    SCALARS,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from("RA"), inner),
    max_leaves=4,
)
PLACES = [
    *(
        f"scenario.{name}"
        for name in ["bounds", "c", "ground", "law", "clamps", "rho", "solver", "version"]
    ),
    *(
        f"view.{name}"
        for name in ["scales", "selected", "sliders", "panel", "options", "colouring"]
    ),
    *(
        f"view.framing.{name}"
        for name in ["part", "count", "basis", "around", "cofactors", "moved", "imported"]
    ),
    *["model", "scenario", "view", "view.framing"],
]


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()


def step(client, **state):
    return client.post("/api/step", json={"state": state})


def test_health(client):
    assert client.get("/healthz").status_code == 200


@pytest.mark.parametrize("place", PLACES)
@given(value=VALUES)
def test_any_state_gets_a_picture_or_a_message(client, place, value):
    state = node = {"model": CHAIN}
    *parents, last = place.split(".")
    for name in parents:
        node = node.setdefault(name, {})
    node[last] = value
    response = step(client, **state)
    assert response.status_code == 200
    assert ("solution" in response.json) != ("problem" in response.json)


@pytest.mark.parametrize("body", ["", "[1]", "{", "[" * 100_000, '{"state": 3}'], ids=len)
def test_a_malformed_request_gets_a_message(client, body):
    response = client.post("/api/step", data=body, content_type="application/json")
    assert response.status_code == 400
    assert response.json["message"]


@pytest.mark.parametrize("route", ["/api/step", "/_dash-update-component"])
def test_a_huge_request_is_refused_unread(client, route):
    response = client.post(route, data=" " * 21_000_000, content_type="application/json")
    assert response.status_code == 413
    assert response.json["message"]


@pytest.mark.parametrize("kind", ["builtin", "stored", "path", "text"])
def test_no_request_can_name_a_file(client, tmp_path, kind):
    secret = tmp_path / "secret.txt"
    secret.write_text(CHAIN["text"])
    for name in (str(secret), str(secret.with_suffix("")), f"network-/../{secret}"):
        assert step(client, model={kind: name}).json.keys() == {"changes", "problem"}


def test_an_expired_upload_says_so(client):
    problem = step(client, model={"stored": "network-" + "0" * 32}).json["problem"]
    assert "expired" in problem["message"]
