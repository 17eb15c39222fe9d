web: gunicorn entroflux.ui.wsgi:server --pythonpath dashboard --bind 0.0.0.0:$PORT
worker: python -m entroflux.jobs.on_rq
