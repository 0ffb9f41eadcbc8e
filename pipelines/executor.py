"""Dagster's executor, in one process or on Celery, with what must be done in the run's own process."""

from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

import dagster as dg

from cavalete.pipelines import cluster, liveness, preparation
from cavalete.store.home import Home


def executor(home: Home, distributed: bool) -> dg.ExecutorDefinition:
    inner = dg.in_process_executor
    if distributed:
        from dagster_celery import celery_executor

        inner = celery_executor

    schema = inner.config_schema.as_field()

    @dg.executor(name=inner.name, config_schema=schema, requirements=inner.get_requirements)
    def vouching(context: dg.InitExecutorContext) -> dg.Executor:
        assert inner.executor_creation_fn is not None
        return _Vouching(inner.executor_creation_fn(context), home if distributed else None)

    broker = {"env": cluster.BROKER}
    return vouching.configured({"broker": broker, "backend": broker}) if distributed else vouching


class _Vouching(dg.Executor):
    """With `prepares`, steps run on other machines, so the home is locked and prepared from here."""

    def __init__(self, inner: dg.Executor, prepares: Home | None) -> None:
        self._inner = inner
        self._prepares = prepares

    def __getattr__(self, name: str) -> Any:
        """Celery's executor asks the run for its executor, and expects itself."""
        return getattr(self._inner, name)

    @property
    def retries(self) -> Any:
        return self._inner.retries

    @property
    def step_dependency_config(self) -> Any:
        return self._inner.step_dependency_config

    def execute(self, plan_context: Any, execution_plan: Any) -> Iterator[dg.DagsterEvent]:
        instance, run = plan_context.instance, plan_context.dagster_run
        if not liveness.is_held_here(run.run_id):
            instance.add_run_tags(run.run_id, liveness.hold(instance, run.run_id))
        with ExitStack() as stack:
            if self._prepares and not preparation.is_prepared(run):
                work = stack.enter_context(
                    preparation.prepared(self._prepares, instance, run, plan_context.log)
                )
                work.refuse_if_failed()
                if work.steps:
                    instance.add_run_tags(run.run_id, {preparation.PREPARED: run.run_id})
            yield from self._inner.execute(plan_context, execution_plan)
