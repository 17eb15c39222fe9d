"""The app for an ASGI server, as the Procfile runs it. Load it after any fork."""

from entroflux.ui.app import create_app, warm_up
from entroflux.ui.serving.dispatch import tune_interpreter
from entroflux.ui.serving.front import Front

_app = create_app()
server = Front(_app.server)
tune_interpreter()
warm_up(_app)
