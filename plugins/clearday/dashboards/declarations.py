"""The dashboards as they are declared in `pages/`. docs/dashboards.md explains the form."""

import re
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import yaml
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

PAGES = Path(__file__).parent / "pages"

ValueKind = Literal["text", "words", "date", "time", "number", "amount", "money", "percent"]
ChartKind = Literal["headline", "tile", "ranking", "bars", "stack", "lines", "table"]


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
    """The values of a column that tables show in red."""


class Chart(_Declared):
    kind: ChartKind
    title: str
    of: str
    by: list[str] = []
    """A plot's axis, and perhaps a second column that gives the colours."""
    show: list[str] = []
    """Measures; or a table's columns, if it does not show them all."""
    sort: list[str] = []
    """A table's order. A leading minus means descending; for money, by size."""
    where: str | None = None
    width: int | None = None
    """In twelfths; a row's charts share it equally unless they say."""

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
    datasets: dict[str, Dataset]
    rows: list[list[Chart]]

    @property
    def slug(self) -> str:
        return f"clearday-{self.name.replace('_', '-')}"

    @property
    def charts(self) -> list[Chart]:
        return [chart for row in self.rows for chart in row]

    @property
    def marts(self) -> list[str]:
        sources = " ".join(dataset.source for dataset in self.datasets.values())
        return sorted({"fct_files", *re.findall(r"\bmarts\.(\w+)", sources)})

    @model_validator(mode="after")
    def _charts_use_known_names(self) -> Self:
        titles = [chart.title for chart in self.charts]
        for chart in self.charts:
            if titles.count(chart.title) > 1:
                raise ValueError(f"two charts have the title {chart.title!r}")
            if not (dataset := self.datasets.get(chart.of)):
                raise ValueError(f"{chart.title!r}: there is no dataset {chart.of!r}")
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
    return tuple(
        Dashboard(name=path.stem.partition("_")[2], **yaml.load(path.read_bytes(), _Loader))
        for path in sorted(PAGES.glob("*.yml"))
    )
