"""A link that other devices can follow, its QR code, and the page as a script."""

import ipaddress
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

from flask import current_app

from entroflux.model.errors import InputError
from entroflux.model.json_entries import entry
from entroflux.store.blobs import shared_store
from entroflux.store.keys import KEY, key_for
from entroflux.ui.core.page import Page
from entroflux.ui.core.route import Route
from entroflux.ui.files.script import script_of
from entroflux.ui.serving.addresses import own_addresses

LISTENS_ON = "ENTROFLUX_HOST"
"""The key, in Flask's settings, of the host that the server listens on."""
_LONGEST_BASE = 500
"""The bytes of the page's own address that are read."""
# Past this many bytes, a QR code is too fine to scan from the back of a room.
_LONGEST_SCANNABLE = 900
_FRAGMENT = re.compile(r"v\d+\.[\w-]{1,2000000}", re.ASCII)
_ONLY_HERE = (
    "This address works only on this computer. For others on your network, start Entroflux with "
    "“entroflux serve --host 0.0.0.0” and share again, or put it on a server."
)
_SAME_NETWORK = (
    "Others must be on the same network as this computer, and its firewall must let them in."
)


def share(body: Mapping[str, Any]) -> dict[str, Any]:
    """The link to a state and its QR code. A long link's code points to a copy in the store.

    A class's link holds only its id, since it opens on whichever step the teacher is on.
    """
    fragment = entry(body, "fragment", "")
    if not _FRAGMENT.fullmatch(fragment):
        raise InputError("This state is too large, or too damaged, to share as a link.")
    own_base = entry(body, "base", "").encode()[:_LONGEST_BASE].decode(errors="ignore")
    bases, advice = _reachable_addresses(own_base)
    chosen = entry(body, "chosen", "")
    base = chosen if chosen in bases else next(iter(bases))
    link = scanned = f"{base}#{fragment}"
    class_id = entry(body, "class", "")
    if class_id:
        if not KEY.fullmatch(f"class-{class_id}"):
            raise InputError("This is not the id of a class.")
        link = scanned = f"{base}?class={class_id}"
    elif len(link.encode()) > _LONGEST_SCANNABLE:
        key = key_for("link", fragment)
        shared_store().put(key, fragment.encode())
        scanned = f"{base}#{key}"
        advice += " The code points to a copy on this server, which can expire; the link cannot."
    code = _qr_code(scanned)
    found = {"base": base, "bases": bases, "link": link, "scanned": scanned, "code": code}
    return found | {"advice": advice.strip()}


def _qr_code(text: str) -> str:
    """A QR code, as the address of an SVG image."""
    import segno

    return segno.make_qr(text, error="l").svg_data_uri(light="#fff", border=3)


def stored_link(body: Mapping[str, Any]) -> dict[str, str]:
    """The full fragment that a short link's key stands for."""
    key = entry(body, "key", "")
    data = shared_store().get(key) if key.startswith("link-") else None
    if data is None:
        raise InputError("This short link has expired. Ask for a new one, or for the full link.")
    return {"fragment": data.decode()}


def script(body: Mapping[str, Any]) -> dict[str, str]:
    """The Python script that reproduces the page's numbers."""
    return {"script": script_of(Page(body.get("state")))}


def _reachable_addresses(base: str) -> tuple[dict[str, str], str]:
    """The addresses that others can use, each with a label, likeliest first; and advice on them."""
    public = os.environ.get("ENTROFLUX_PUBLIC_URL")
    if public:
        return {public.rstrip("/") + "/": ""}, ""
    try:
        parts = urlsplit(base)
        port = f":{parts.port}" if parts.port else ""
    except ValueError:
        raise InputError("The page's address cannot be read.") from None
    if not _is_local(parts.hostname or ""):
        return {base: ""}, ""
    listening = current_app.config.get(LISTENS_ON, "localhost")
    own = own_addresses() if listening in ("0.0.0.0", "::") else {listening: ""}
    bases = {}
    for host, interface in own.items():
        if not _is_local(host):
            netloc = (f"[{host}]" if ":" in host else host) + port
            bases[parts._replace(netloc=netloc).geturl()] = f"{host} ({interface})"
    return (bases, _SAME_NETWORK) if bases else ({base: ""}, _ONLY_HERE)


def _is_local(host: str) -> bool:
    """Whether a host's name or address works only on this computer."""
    with suppress(ValueError):
        address = ipaddress.ip_address(host)
        return address.is_loopback or address.is_unspecified
    return host.split(".")[-1] == "localhost"


SHARE = Route("share", share)
SCRIPT = Route("script", script)
STORED_LINK = Route("link", stored_link)
