"""What stands at the top of each dashboard: the tabs, the day shown, and what it lacks."""

from collections.abc import Iterator, Sequence

from clearday.dashboards import links
from clearday.dashboards.declarations import Chart, Dashboard, Dataset, Value

TABS = Chart(kind="heading", title="Dashboards", of="tabs", width=12, height=7)
DAY = Chart(kind="heading", title="Day shown", of="headline", width=3)
NOTICES = Chart(kind="heading", title="Notices", of="notices", width=9)
ROWS = ((TABS,), (DAY, NOTICES))

_WARNING = "\N{WARNING SIGN}"
_FEEDS_NAMED = 4
_ANY = "any"


def heading_datasets(dashboard: Dashboard, others: Sequence[Dashboard]) -> dict[str, Dataset]:
    day = "coalesce(to_char($day, 'FMDay, FMMonth FMDD, YYYY'), 'Nothing yet')"
    tabs = Value(sql="tabs", kind="html")
    notices = _of_one_cell(NOTICES, _notices(dashboard), Value(sql="notices"))
    return {
        TABS.of: _of_one_cell(TABS, links.tabs(dashboard, others), tabs),
        DAY.of: _of_one_cell(DAY, f"(select {day} as day) as shown", Value(sql="day")),
        NOTICES.of: notices.model_copy(update={"alarms": {NOTICES.title: [_WARNING]}}),
    }


def is_loaded(formats: str, among: str = "true") -> str:
    """A condition. `formats` is one name, several with " or " between them, or "any"."""
    is_wanted = "true" if formats == _ANY else f"format = any(array{formats.split(' or ')})"
    return (
        "exists (select 1 from marts.fct_files where business_date = $day and status = 'loaded' "
        f"and {is_wanted} and {among})"
    )


def of_chosen_feeds(dashboard: Dashboard) -> str:
    """A condition on files or arrivals. A book is of no one service, and may cover any."""
    conditions = [
        f"(cardinality({chosen}) = 0 or coalesce({value} = any({chosen}), true))"
        for name, value in {"Service": "service", "Feed": "coalesce(feed, format)"}.items()
        if name in dashboard.filters and (chosen := links.chosen_values(name))
    ]
    return " and ".join(conditions) or "true"


def _of_one_cell(chart: Chart, source: str, value: Value) -> Dataset:
    return Dataset.model_validate({"from": source, "columns": {chart.title: value}})


def _notices(dashboard: Dashboard) -> str:
    warnings = ", ".join(f"({query})" for query in _warnings(dashboard))
    remarks = ", ".join(_remarks(dashboard))
    return f"""(
        select coalesce(nullif(concat_ws(' ',
            '{_WARNING} ' || nullif(concat_ws(' ', {warnings}), ''), {remarks}
        ), ''), {_quoted(dashboard.about)}) as notices
    ) as said"""


def _warnings(dashboard: Dashboard) -> Iterator[str]:
    """Queries for a sentence, or for none."""
    files = f"{' or '.join(dashboard.formats)} file".strip()
    is_ours = f"format = any(array{dashboard.formats})" if dashboard.formats else "true"
    yield (
        f"select 'No {files} is loaded yet. Put one in the inbox, or use: clearday run FILE' "
        "where $day is null"
    )
    yield """
        select 'Not up to date: files are waiting for the next build.' from marts.fct_builds
        where build_id = (select max(build_id) from marts.fct_builds) and are_files_waiting
    """
    yield f"""
        select 'Other files go up to ' || to_char(business_date, 'YYYY-MM-DD')
            || ', but no later {files} is loaded.'
        from marts.dim_today where business_date > $day and $until = 'infinity'
    """
    yield f"""
        select string_agg(said, '; ' order by place) filter (where place <= {_FEEDS_NAMED})
            || coalesce(', and ' || nullif(greatest(count(*) - {_FEEDS_NAMED}, 0), 0)
                || ' more', '')
            || '.'
        from (
            select feed || ' for ' || to_char(business_date, 'YYYY-MM-DD') || ': '
                    || status_in_words as said,
                row_number() over (order by business_date, feed) as place
            from marts.fct_feed_arrivals
            where business_date between $day and $until and {is_ours}
            and {of_chosen_feeds(dashboard)} and (
                files_refused > 0 or status = 'failed'
                or status = 'missing' and (is_expected or business_date = $day)
            )
        ) as troubles
    """
    if needs := sorted({need for chart in dashboard.charts for need in chart.needs} - {_ANY}):
        lacking = " union all ".join(f"select '{one}' where not {is_loaded(one)}" for one in needs)
        yield f"""
            select 'Not checked: this day has no loaded '
                || string_agg(name, ' and no ') || ' file.'
            from ({lacking}) as lacking (name) where $day is not null
        """
    yield from dashboard.warnings


def _remarks(dashboard: Dashboard) -> Iterator[str]:
    """Expressions for a sentence, or for null."""
    yield """(
        select 'This is an earlier day as it is known now. Items are those that were opened by '
            || 'then and are still open.'
        from marts.dim_today where business_date > $until
    )"""
    for name in dashboard.filters:
        if unaffected := [
            key.replace("_", " ")
            for key, dataset in dashboard.datasets.items()
            if not dashboard.responds(dataset, name)
        ]:
            said = _quoted(f"{name} does not apply to the {' or '.join(unaffected)}.")
            yield f"case when cardinality({links.chosen_values(name)}) > 0 then {said} end"


def _quoted(text: str) -> str:
    return "'{}'".format(text.replace("'", "''"))
