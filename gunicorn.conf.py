"""Gunicorn's settings for the Procfile. It reads this file from the folder that it starts in."""

import os

# Heroku and its like set WEB_CONCURRENCY from the memory that they give.
workers = int(os.environ.get("WEB_CONCURRENCY") or min(os.cpu_count() or 1, 4))
threads = 24  # For entroflux.ui.wsgi: THREADS of ui/serving/dispatch.py.
keepalive = 120
raw_env = ["OPENBLAS_NUM_THREADS=1"]
