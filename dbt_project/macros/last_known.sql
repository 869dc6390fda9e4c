{#
    The aggregate `last_known(value)`: the last value that is not null, since PostgreSQL has no
    IGNORE NULLS. A strict function is never called for a null, and so leaves the state as it was.
#}
{% macro create_last_known() %}
    do $$
    begin
        create schema if not exists intermediate;
        if to_regproc('intermediate.last_known') is null then
            create function intermediate.later_value(anyelement, anyelement) returns anyelement
            language sql immutable strict parallel safe as 'select $2';
            create aggregate intermediate.last_known(anyelement) (
                sfunc = intermediate.later_value, stype = anyelement
            );
        end if;
    end $$
{% endmacro %}
