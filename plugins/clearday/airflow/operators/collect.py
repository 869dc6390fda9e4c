import os
from collections.abc import Sequence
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
        from clearday.airflow.hooks.sources import open_source
        from clearday.pipeline.collect import collect_paths, too_large
        from clearday.pipeline.feeds import poll_feeds
        from clearday.pipeline.paths import files_in

        params = context["params"]
        paths = params.get("paths") if self.paths is None else self.paths
        if paths is None:
            poll = poll_feeds(warehouse, settings, open_source)
            context["ti"].xcom_push(FILE_IDS, poll.file_ids)
            if poll.failures:
                raise FeedError("; ".join(f"{feed}: {why}" for feed, why in poll.failures.items()))
            return len(poll.file_ids)

        files = files_in(map(_local_path, [paths] if isinstance(paths, str) else paths))
        refusals = too_large(files)
        day = self.business_date or params.get("business_date")
        file_ids = collect_paths(
            warehouse,
            settings,
            [file for file in files if file not in refusals],
            fallback_date=date.fromisoformat(str(day)) if day else None,
            stated_format=self.file_format or params.get("file_format"),
        )
        context["ti"].xcom_push(FILE_IDS, file_ids)
        if refusals:
            raise CleardayError(" ".join(refusals.values()))
        return len(file_ids)


def _local_path(given: str) -> str:
    """An address can spell a name that is not UTF-8, which a run's JSON cannot hold."""
    if given.startswith("file://"):
        return os.fsdecode(unquote_to_bytes(given.removeprefix("file://")))
    return given
