{#
    The aggregate `id_in_use_since(business_date, can_start_trade)`: over an id's events in order,
    the date of the first event of its current use. Each use is counted from the one before it,
    which no built-in window function can follow.
#}
{% macro create_id_use_aggregate() %}
    create or replace function intermediate.next_id_use(
        in_use_since date, business_date date, can_start_trade boolean
    ) returns date language sql immutable parallel safe as $$
        select case
            when can_start_trade and business_date - in_use_since > 300 then business_date
            else coalesce(in_use_since, business_date)
        end
    $$;
    create or replace aggregate intermediate.id_in_use_since(date, boolean) (
        sfunc = intermediate.next_id_use, stype = date
    );
{% endmacro %}
