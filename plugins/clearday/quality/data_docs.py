"""Great Expectations' Data Docs: a page for each record type, which its next run replaces."""

import json
from datetime import datetime
from pathlib import Path

from great_expectations.render.renderer.page_renderer import ValidationResultsPageRenderer
from great_expectations.render.view.view import DefaultJinjaPageView

from clearday.core.home import Home, write_atomically
from clearday.core.text import counted
from clearday.quality.batch import Batch
from clearday.quality.suites import SuiteRun
from clearday.settings.business_days import NEW_YORK

_VIEW = DefaultJinjaPageView(custom_views_directory=Path(__file__).parent / "templates")


def publish(home: Home, batch: Batch, runs: list[SuiteRun]) -> None:
    folder = home.folder("data_docs")
    for run in runs:
        summary = {
            "title": f"{batch.edition.format_name} {run.layout.name}: {run.layout.title}",
            "validated_at": f"{datetime.now(NEW_YORK):%Y-%m-%d %H:%M %Z}",
            "files": counted(len(batch.feeds), "file"),
            "records": counted(run.records_seen, "record"),
            "failed": len(run.failed),
        }
        run.result.results.sort(key=lambda result: bool(result.success))  # findings first
        document = ValidationResultsPageRenderer().render(run.result)
        page = _VIEW.render(document, "offline_results.j2", summary=summary)  # type: ignore[no-untyped-call]
        write_atomically(folder / f"{run.layout.table_name}.html", page.encode())
        write_atomically(folder / f"{run.layout.table_name}.json", json.dumps(summary).encode())
    summaries = {path.stem: json.loads(path.read_bytes()) for path in sorted(folder.glob("*.json"))}
    index = _VIEW.env.get_template("offline_index.j2").render(summaries=summaries)
    write_atomically(folder / "index.html", index.encode())
