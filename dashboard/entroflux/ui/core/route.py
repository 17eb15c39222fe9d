"""A route that takes JSON and answers JSON, for the little that must not wait on Dash."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from flask import Flask, Response, jsonify, request

from entroflux.model.errors import EntrofluxError, InputError


@dataclass(frozen=True)
class Route:
    name: str
    answer: Callable[[Mapping[str, Any]], Any]

    def add_to(self, server: Flask) -> None:
        server.add_url_rule(f"/api/{self.name}", self.name, self._respond, methods=["POST"])

    def _respond(self) -> tuple[Response, int]:
        try:
            return jsonify(self.answer(_body())), 200
        except EntrofluxError as error:
            return jsonify(message=str(error)), 400


def _body() -> dict[str, Any]:
    try:
        body = request.get_json(silent=True)
    except RecursionError:
        body = None
    if not isinstance(body, dict):
        raise InputError("The request must be one JSON object.")
    return body
