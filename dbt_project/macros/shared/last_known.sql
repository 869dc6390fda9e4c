{#
    The aggregate `last_known(value)`: the last value that is not null, since PostgreSQL has no
    IGNORE NULLS. A strict function is never called for a null, and so leaves the state as it was.
#}
{% macro create_last_known() %}
    create schema if not exists intermediate;
    create or replace function intermediate.later_value(anyelement, anyelement) returns anyelement
    language sql immutable strict parallel safe as 'select $2';
    create or replace aggregate intermediate.last_known(anyelement) (
        sfunc = intermediate.later_value, stype = anyelement
    );
{% endmacro %}
