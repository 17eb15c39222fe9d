"""The app for a WSGI server such as gunicorn. Load it in each worker, and not before a fork."""

from entroflux.ui.app import create_app, warm_up
from entroflux.ui.serving.dispatch import equip, tune_interpreter

_app = create_app()
equip(_app.server)
tune_interpreter()
warm_up(_app)
server = _app.server
