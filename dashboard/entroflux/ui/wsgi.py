"""The app for a WSGI server, which carries fewer users than asgi.py. Load it after any fork."""

from entroflux.ui.app import create_app, warm_up
from entroflux.ui.serving.dispatch import equip, tune_interpreter

_app = create_app()
equip(_app.server)
tune_interpreter()
warm_up(_app)
server = _app.server
