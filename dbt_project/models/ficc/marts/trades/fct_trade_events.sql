{{ config(materialized='stable_view', meta={'mirrors': ['int_trade_events']}) }}

select
    {{ trade_id() }} as trade_id,
    service,
    participant_id,
    transaction_id,
    event_number,
    business_date,
    event_at,
    record_type,
    case record_type
        when '01' then 'compared'
        when '02' then 'compared_with_changes'
        when '03' then status_after
        when '06' then 'modified'
        when '07' then 'accepted'
        when '13' then 'cancel_requested'
        when '17' then 'netted'
        when '22' then 'advised'
        when '24' then 'deleted'
        when '25' then 'rate_reset'
        when '26' then 'pended'
        when '27' then 'unpended'
        when '29' then 'money_recalculated'
        when '32' then 'comparison_expanded'
        when '33' then 'commission_modified'
        when '38' then 'coupon_paid'
        when '39' then 'forward_margined'
        when '40' then 'affirmed'
    end as event,
    status_after,
    coalesce((
        select
            array_remove(array[
                {% for term in trade_terms() if term != 'price_or_rate_text' %}
                    case
                        when previous.{{ term }} is distinct from events.{{ term }}
                            then '{{ term }}'
                    end{{ ',' if not loop.last }}
                {% endfor %}
            ], null)
        from {{ ref('int_trade_events') }} as previous
        where
            {{ is_same_trade('previous', 'events') }}
            and previous.event_number = events.event_number - 1
    ), '{}') as changed_fields,
    is_cancel_requested,
    {% for term in trade_terms() %}
        {{ term }},
    {% endfor %}
    file_id,
    file_name,
    record_number
from {{ ref('int_trade_events') }} as events
