{# What the data says of an item, as opposed to what people have done with it. #}
{% macro item_fact_names() %}
    {{ return(contracts()['items'] | reject('in', ['is_old', 'merged_into']) | list) }}
{% endmacro %}


{% macro item_facts(alias) -%}
    {%- for name in item_fact_names() -%}
        {{ alias }}.{{ name }}{{ ', ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}


{# The states of an item whose cause is no longer listed, and the events that lead to them. #}
{% macro endings() -%}
    ('resolved', 'removed', 'aged_out')
{%- endmacro %}


{% macro item_age(day) -%}
    greatest({{ day }} - opened_on, 0) + 1
{%- endmacro %}


{% macro item_owner() -%}
    coalesce(assigned_to, default_owner)
{%- endmacro %}


{#
    A query: rows of the register as people see them. `latest` is the marts' today, and `today` the
    calendar's. It has no CTE, so that the register's indexes serve whoever selects from it.

    A deadline weighs as money does, so that neither a large sum nor a missed day is ever buried.
#}
{% macro listed_items(items, latest, today) -%}
    {%- set is_overdue = "((deadline < today or kind = 'missing_file') and not " ~ is_notice() ~ ')' -%}
    {%- set state = 'ledger.state_on(today, state, snoozed_until)' -%}
    select
        action_item_id,
        service,
        kind,
        participant_id,
        contra_id,
        cusip,
        reference,
        amount_at_stake,
        opened_on,
        coalesce(
            age_days,
            {{ item_age("case when kind = 'missing_file' then today else latest end") }}
        ) as age_days,
        deadline,
        {{ is_overdue }} is true as is_overdue,
        what_to_do,
        file_id,
        file_name,
        record_number,
        {{ item_owner() }} as owner,
        {{ state }} as state,
        last_note,
        case when {{ state }} = state then state_reason end as state_reason,
        case when {{ state }} = 'snoozed' then snoozed_until end as snoozed_until,
        coalesce(amount_at_stake, 1e6) + case
            when {{ is_overdue }} then 1e8
            when deadline - today between 0 and 3 then 1e7
            else 0
        end as priority,
        {{ item_title() }} as title,
        {{ item_subject() }} as subject,
        case when state = 'awaiting_approval' then requested_by || ' asks to ' || coalesce(
            'snooze it until ' || to_char(snoozed_until, 'YYYY-MM-DD'), 'close it'
        ) end as request,
        case when {{ state }} = state then approved_by end as approved_by,
        case when {{ state }} = state then approval_mark end as approval_mark
    from {{ items }}
    cross join (select {{ latest }} as latest, {{ today }} as today limit 1) as clock
    {{ join_kinds() }}
{%- endmacro %}
