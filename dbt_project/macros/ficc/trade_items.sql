{#
    A condition: on `day`, items about a trade that settles on this date are still listed. They go
    on the fifth settlement day after it, and never if it is null.
#}
{% macro is_still_listed(settlement_date, day, service) -%}
    coalesce({{ settlement_date }}, 'infinity') >= {{ settlement_day(day ~ ' + 1', -5, service) }}
{%- endmacro %}


{#
    A query: the trade that a rejected record or command is about. Ids and references come round
    again, so it is the nearest in time. `is_current` is false if that trade's items had gone before
    the record came: the record may then be about a newer trade that is not loaded.
#}
{% macro trade_of(record, transaction_id) -%}
    select
        trades.*,
        {{ is_still_listed('trades.items_age_from', record ~ '.business_date', 'trades.service') }}
            as is_current
    from {{ ref('int_trades') }} as trades
    where
        (trades.service, trades.participant_id, trades.transaction_id)
        = ({{ record }}.service, {{ record }}.participant_id, {{ transaction_id }})
    order by abs(trades.last_event_date - {{ record }}.business_date), trades.id_use
    limit 1
{%- endmacro %}


{#
    A query: the records, each with `likely_id`. That is its transaction id or, if that is missing
    or garbled, that of its reference's trade. It is looked up once for a reference and day, since
    many records and many trades may share one.
#}
{% macro with_likely_ids(records, is_about_a_trade='true') -%}
    {%- set alike -%}
        partition by xref, business_date, participant_id, service, record_type, lacks_id
    {%- endset -%}
    select
        *,
        coalesce(stated_id, max(case when lacks_id and place = 1 then (
            select trades.transaction_id
            from {{ ref('int_trades') }} as trades
            where
                (trades.service, trades.participant_id, trades.xref)
                = (placed.service, placed.participant_id, placed.xref)
                and trades.is_contras_submission = (placed.record_type = '22')
            order by
                abs(trades.last_event_date - placed.business_date),
                trades.transaction_id collate "C"
            limit 1
        ) end) over ({{ alike }})) as likely_id
    from (
        select *, row_number() over ({{ alike }}) as place
        from (
            select *, {{ is_about_a_trade }} and stated_id is null as lacks_id
            from {{ records }}
            cross join lateral (
                select case when {{ is_about_a_trade }}
                    then substring(transaction_id, '^.{6}-.{4}$')
                end as stated_id
            ) as stated
        ) as judged
    ) as placed
{%- endmacro %}
