"""Where an upload is read: from memory of the same file, in the request, or in a job."""

import io
import json
import secrets
import zipfile
from contextlib import suppress
from typing import Any

from entroflux.formats.draft import located
from entroflux.formats.limits import unpack
from entroflux.formats.text.decoding import opening
from entroflux.jobs.orders import OPENING, in_lane
from entroflux.jobs.queue import start_job
from entroflux.jobs.status import Progress
from entroflux.maps.framing import FIRST_VIEW
from entroflux.maps.layout_cache import diagram_of
from entroflux.model.errors import EntrofluxError, InputError
from entroflux.references import Reference, resolve
from entroflux.store.blobs import shared_store
from entroflux.store.keys import code_version, key_for
from entroflux.ui.files.opening import Opened, open_file

_SMALL = 200_000
"""Bytes that any reader gets through in less time than a job takes to start."""
_MARKUP = 5
"""XML says the same in about this many times the bytes."""


def receive(data: bytes, name: str, model: Reference) -> dict[str, Any]:
    """What `open_file` gives, or else the ids of the job that will give it and of its upload."""
    store = shared_store()
    known = store.get(_memory_key(data, name))
    if known and store.get((opened := json.loads(known))["model"]["stored"]):
        return dict(opened)
    if _is_small(data, name):
        return dict(_remembered(open_file(data, name, model), data, name))
    upload = f"upload-{secrets.token_hex(16)}"
    store.put(upload, data)
    try:
        return {
            "job": start_job(read_upload, upload=upload, name=name, model=model),
            "upload": upload,
        }
    except EntrofluxError:
        discard(upload)
        raise


@in_lane(OPENING)
def read_upload(progress: Progress, upload: str, name: str, model: Reference) -> Opened:
    """The job. It lays out the first map too, so that no request has to."""
    data = shared_store().get(upload)
    discard(upload)
    if data is None:
        raise InputError(f"{name} expired before its turn came. Open it again.")
    opened = open_file(data, name, model, lambda stage: progress(None, stage))
    if "model" in opened:
        progress(None, f"Solving {name} and laying out its map")
        diagram_of(shared_store(), resolve(opened["model"]), FIRST_VIEW)
    return _remembered(opened, data, name)


def discard(upload: str) -> None:
    if upload.startswith("upload-"):
        shared_store().delete(upload)


def _memory_key(data: bytes, name: str) -> str:
    return key_for("opened", code_version("model", "formats", "ui/files"), name, data)


def _remembered(opened: Opened, data: bytes, name: str) -> Opened:
    if "stored" in opened.get("model", {}):
        shared_store().put(_memory_key(data, name), json.dumps(opened).encode())
    return opened


def _is_small(data: bytes, name: str) -> bool:
    if len(data) > _SMALL * _MARKUP:
        return False
    with located(name):
        data = unpack(data)
    with suppress(zipfile.BadZipFile):
        if data.startswith(b"PK"):  # A workbook is a zip of XML.
            members = zipfile.ZipFile(io.BytesIO(data)).infolist()
            return sum(member.file_size for member in members) <= _SMALL * _MARKUP
    return len(data) <= _SMALL * (_MARKUP if opening(data).lstrip().startswith("<") else 1)
