"""The dashboards as they are declared in `pages/`. docs/dashboards.md explains the form."""

from functools import cache
from pathlib import Path
from string import Template
from typing import Annotated, Any, Literal, Self, get_args

import yaml
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

PAGES = Path(__file__).parent / "pages"

DATE_FILTER = "Business date"

Link = Literal["item", "file", "search", "trade"]
LINKS = get_args(Link)
ValueKind = Literal[
    "text", "words", "firm", "date", "time", "number", "amount", "money", "percent", "html", Link
]
ChartKind = Literal["heading", "tile", "ranking", "bars", "stack", "lines", "table"]


def filter_id(name: str) -> str:
    return f"NATIVE_FILTER-{name.replace(' ', '-')}"


class _Declared(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Value(_Declared):
    """A column or a measure. In YAML its kind is a tag: `!money amount`."""

    sql: str
    kind: ValueKind = "text"


_Tagged = Annotated[Value, BeforeValidator(lambda v: {"sql": v} if isinstance(v, str) else v)]


class Dataset(_Declared):
    source: str = Field(alias="from")
    columns: dict[str, _Tagged]
    measures: dict[str, _Tagged] = {}
    alarms: dict[str, list[str]] = {}
    """Words that turn a column's cell red."""
    hidden: list[str] = []
    """Columns that are only there to filter or sort by."""


class Chart(_Declared):
    kind: ChartKind
    title: str
    of: str
    by: list[str] = []
    """A plot's axis; for lines, also the column that has a line for each value."""
    show: list[str] = []
    """Measures; or a table's columns, if it does not show them all."""
    sort: list[str] = []
    """A table's order. A leading minus means descending; for money, by size."""
    where: str | None = None
    needs: list[str] = []
    """A tile shows no zero unless the day has a loaded file of each: `a`, `a or b` or `any`."""
    width: int | None = None
    """In twelfths; a row's charts share it equally unless they say."""
    height: int | None = None
    """In Superset's units of 8 pixels."""

    @property
    def is_long_table(self) -> bool:
        """One with pages and a search box."""
        return self.kind == "table" and self.width is None


class Dashboard(_Declared):
    name: str
    title: str
    about: str
    formats: list[str] = []
    """It opens on the latest day with a file of these formats; of any, if there are none."""
    filters: list[str]
    snippets: dict[str, str] = {}
    """SQL that datasets share, as `$name`. Each may use those above it."""
    warnings: list[str] = []
    """Queries for a sentence, or for none, to stand at the top of the page."""
    datasets: dict[str, Dataset]
    rows: list[list[Chart]]

    @property
    def slug(self) -> str:
        return f"clearday-{self.name.replace('_', '-')}"

    @property
    def charts(self) -> list[Chart]:
        return [chart for row in self.rows for chart in row]

    def with_snippets(self, sql: str) -> str:
        for name, snippet in reversed(self.snippets.items()):
            sql = Template(sql).safe_substitute({name: snippet})
        return sql

    def responds(self, dataset: Dataset, filter_name: str) -> bool:
        source = self.with_snippets(dataset.source)
        return filter_name in dataset.columns or f"${filter_name}" in source

    @model_validator(mode="after")
    def _charts_use_known_names(self) -> Self:
        titles = [chart.title for chart in self.charts]
        for chart in self.charts:
            if titles.count(chart.title) > 1:
                raise ValueError(f"two charts have the title {chart.title!r}")
            if not (dataset := self.datasets.get(chart.of)):
                raise ValueError(f"{chart.title!r}: there is no dataset {chart.of!r}")
            if len(chart.by) > 1 and chart.kind != "lines":
                # A click on such a bar would filter by its colour alone.
                raise ValueError(f"{chart.title!r}: only lines can be split by a second column")
            used = {*chart.by, *chart.show, *(name.removeprefix("-") for name in chart.sort)}
            if unknown := used - {*dataset.columns, *dataset.measures}:
                raise ValueError(f"{chart.title!r}: {chart.of} has no {min(unknown)!r}")
        return self


class _Loader(yaml.SafeLoader):
    pass


def _tagged_value(_loader: _Loader, kind: str, node: yaml.Node) -> dict[str, Any]:
    return {"kind": kind, "sql": node.value}


_Loader.add_multi_constructor("!", _tagged_value)


@cache
def load_dashboards() -> tuple[Dashboard, ...]:
    """In the order of the numbers that their files' names start with."""
    shared = yaml.load((PAGES / "shared_datasets.yml").read_bytes(), _Loader)
    return tuple(_load(path, shared) for path in sorted(PAGES.glob("[0-9]*.yml")))


def _load(path: Path, shared: dict[str, Any]) -> Dashboard:
    stated = yaml.load(path.read_bytes(), _Loader)
    used = {chart["of"] for row in stated["rows"] for chart in row}
    stated["datasets"] |= {name: dataset for name, dataset in shared.items() if name in used}
    return Dashboard(name=path.stem.partition("_")[2], **stated)
