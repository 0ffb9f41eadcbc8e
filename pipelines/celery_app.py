"""A worker: `celery -A cavalete.pipelines.celery_app worker`. It is Dagster's own, on CAVALETE_BROKER."""

import os
import sys

from dagster_celery.make_app import make_app
from dagster_celery.tasks import create_task

from cavalete.pipelines.cluster import BROKER
from cavalete.pipelines.process import tune_process

if BROKER not in os.environ:
    sys.exit(f"Set {BROKER} to the broker's URL, such as redis://127.0.0.1:6379/0.")
tune_process()

app = make_app()
app.conf.update(broker_url=os.environ[BROKER], result_backend=os.environ[BROKER])
create_task(app)
