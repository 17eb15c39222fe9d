web: gunicorn entroflux.ui.asgi:server --worker-class uvicorn_worker.UvicornWorker --pythonpath dashboard --bind 0.0.0.0:$PORT
worker: python -m entroflux.jobs.on_rq
