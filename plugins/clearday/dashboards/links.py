"""SQL that makes links: to the desk, and to another dashboard with its filters set."""

from collections.abc import Sequence
from urllib.parse import quote

from clearday.dashboards.declarations import DATE_FILTER, Dashboard, ValueKind, filter_id

_TO_THE_DESK: dict[ValueKind, str] = {"item": "items/", "file": "files/", "search": "search?q="}


def link(kind: ValueKind, value: str, desk: str) -> str:
    """Null if the value is."""
    if kind == "trade":
        state = _filter_state(f"'{filter_id('Trade')}'", "'Trade'", _in_rison(value))
        return f"""'<a href="../clearday-trades/' || {_with_filters(state)} || '">Trade</a>'"""
    address = quote(f"{desk.rstrip('/')}/", safe="/:[]%") + _TO_THE_DESK[kind]
    return f"""'<a href="{address}' || {_percent_encoded(f"({value})::text")} || '">Desk</a>'"""


def tabs(shown: Dashboard, dashboards: Sequence[Dashboard]) -> str:
    """A relation of one text: a link to each dashboard, with the filters that it shares."""
    pages = ", ".join(
        f"({place}, '{one.title}', '{one.slug}', array{[DATE_FILTER, *one.filters]})"
        for place, one in enumerate(dashboards)
    )
    chosen = " union all ".join(
        f"select '{name}', '{filter_id(name)}', unnest({chosen_values(name)})"
        for name in (DATE_FILTER, *shown.filters)
    )
    state = _filter_state("id", "name", f"string_agg({_in_rison('value')}, ',')")
    return f"""(
        select string_agg(
            case
                when slug = '{shown.slug}' then '<strong>' || title || '</strong>'
                else '<a href="../' || slug || '/' || coalesce({_with_filters("states")}, '')
                    || '">' || title || '</a>'
            end, ' ' order by place
        ) as tabs
        from (values {pages}) as pages (place, title, slug, filters),
        lateral (
            select string_agg(state, ',') as states from (
                select {state} as state from ({chosen}) as chosen (name, id, value)
                where name = any(filters)
                group by name, id
            ) as shared
        ) as carried
    ) as tabs"""


def chosen_values(name: str, *, is_applied_here: bool = False) -> str:
    """An array of text. A click narrows what the filter bar has, and Superset lists it first."""
    filters = (
        f"get_filters('{name}', remove_filter={is_applied_here}) | selectattr('op', 'eq', 'IN')"
    )
    values = f"(({filters} | map(attribute='val') | list) or [[]])[0] | select | list"
    # Superset's own quoting doubles backslashes, and it takes % and : for parameters.
    escaped = r"tojson | replace('%', '\\u0025') | replace(':', '\\u003a')"
    return f"array(select jsonb_array_elements_text('{{{{ {values} | {escaped} }}}}'::jsonb))"


def _filter_state(identity: str, name: str, values: str) -> str:
    """A filter's entry in Superset's `native_filters` parameter, which is in Rison."""
    return (
        f"{identity} || ':(id:' || {identity} || ',extraFormData:(filters:!((col:''' || {name} "
        f"|| ''',op:IN,val:!(' || {values} || ')))),filterState:(value:!(' || {values} "
        "|| ')),ownState:())'"
    )


def _with_filters(states: str) -> str:
    enclosed = f"'(' || {states} || ')'"
    return f"'?native_filters=' || {_percent_encoded(enclosed)}"


def _in_rison(text: str) -> str:
    return f"'''' || replace(replace({text}, '!', '!!'), '''', '!''') || ''''"


def _percent_encoded(text: str) -> str:
    """Every byte, so that nothing in it can end the address or the tag."""
    digits = f"encode(convert_to({text}, 'UTF8'), 'hex')"
    return f"regexp_replace({digits}, '(..)', chr(37) || chr(92) || '1', 'g')"
