web: gunicorn entroflux.ui.wsgi:server --pythonpath dashboard --bind 0.0.0.0:$PORT --workers 3 --threads 4 --keep-alive 30 --env OPENBLAS_NUM_THREADS=1
worker: python -m entroflux.jobs.on_rq
