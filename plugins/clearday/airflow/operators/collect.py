import os
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any
from urllib.parse import unquote_to_bytes

from airflow.sdk import Context

from clearday.airflow.operators.base import StepOperator
from clearday.core.errors import CleardayError
from clearday.settings import Settings
from clearday.warehouse import Warehouse

FILE_IDS = "file_ids"
"""The XCom key of the files' ids, which is set even if one feed failed."""
_LISTED = 20


class FeedError(CleardayError):
    """A feed could not be reached. The others' files were collected."""


class CollectOperator(StepOperator):
    """Archives new files and enters them in the ledger. Gives the number that it saw.

    An argument that is left out is taken from the DAG's parameter of the same name.

    :param paths: files and folders, as paths or `file://` addresses. Without them, the feeds.
    :param business_date: an ISO date, for files that have none in their header or name.
    :param file_format: overrides recognition by content.
    """

    template_fields = (*StepOperator.template_fields, "paths", "business_date")

    def __init__(
        self,
        *,
        paths: Sequence[str] | None = None,
        business_date: str | None = None,
        file_format: str | None = None,
        **kwargs: Any,
    ) -> None:
        super().__init__(**kwargs)
        self.paths = paths
        self.business_date = business_date
        self.file_format = file_format

    def _run_step(self, warehouse: Warehouse, settings: Settings, context: Context) -> int:
        own = {
            "paths": self.paths,
            "business_date": self.business_date or None,
            "file_format": self.file_format or None,
        }
        parameters = {**context["params"], **{k: v for k, v in own.items() if v is not None}}
        file_ids, error = collect(warehouse, settings, parameters, wait=self._waits(context))
        context["ti"].xcom_push(FILE_IDS, file_ids)
        _log_changes(warehouse)
        if error:
            raise error
        return len(file_ids)


def collect(
    warehouse: Warehouse, settings: Settings, parameters: Mapping[str, Any], *, wait: bool
) -> tuple[list[int], CleardayError | None]:
    """Gives the ids of the files that were entered, and what kept any others out."""
    from clearday.airflow.hooks.sources import open_source
    from clearday.pipeline.collect import collect_paths
    from clearday.pipeline.feeds import poll_feeds
    from clearday.pipeline.paths import storable

    paths, day = parameters.get("paths"), parameters.get("business_date")
    if paths is None:
        poll = poll_feeds(warehouse, settings, open_source, wait=wait)
        causes = "; ".join(f"{feed}: {why}" for feed, why in poll.failures.items())
        return poll.file_ids, FeedError(causes) if causes else None

    collected = collect_paths(
        warehouse,
        settings,
        map(_local_path, [paths] if isinstance(paths, str) else paths),
        fallback_date=date.fromisoformat(str(day)) if day else None,
        stated_format=parameters.get("file_format"),
        stated_edition=parameters.get("edition"),
    )
    lines = [f"Left out {storable(path)}: {why}." for path, why in collected.left_out.items()]
    if len(lines) > _LISTED:
        lines[_LISTED:] = [f"And {len(lines) - _LISTED:,} more."]
    return list(collected.file_ids.values()), CleardayError("\n".join(lines)) if lines else None


def _log_changes(warehouse: Warehouse) -> None:
    from clearday.airflow.users import Users
    from clearday.ledger import definitions

    with warehouse.connect() as connection:
        definitions.note_changes(connection, warehouse.home)
    Users(warehouse).catch_up()


def _local_path(given: str) -> str:
    """An address can spell a name that is not UTF-8, which a run's JSON cannot hold."""
    if given.startswith("file://"):
        return os.fsdecode(unquote_to_bytes(given.removeprefix("file://")))
    return given
