{{ config(materialized='stable_view', meta={'mirrors': []}) }}

{# Those on NSCC's terms are a branch of their own, so that each is found by its own index. #}
{% for is_restated in [false, true] %}
    select
        {{ nscc_participant('submitter_id') }} as participant_id,
        xref as reference,
        null::text as execution_id,
        true as is_ours,
        house_status is not null as is_accepted,
        record_kind,
        status,
        is_unmatched,
        side,
        cusip,
        {{ 'house_quantity' if is_restated else 'quantity' }} as quantity,
        price,
        {{ 'house_amount' if is_restated else 'settlement_amount' }} as amount,
        trade_date,
        {{ 'house_settlement_date' if is_restated else 'settlement_date' }} as settlement_date,
        coalesce(house_contra_id, {{ nscc_participant(correspondent_contra()) }}) as contra_id,
        business_date,
        ended_on,
        ended_by_file_id,
        ended_by_record_number,
        file_id,
        file_name,
        record_number
    from {{ ref('fct_correspondent_trades') }}
    where is_counted and {{ 'not' if not is_restated }} is_restated
    union all
{% endfor %}

select
    street.participant_id,
    street.client_order_id as reference,
    street.execution_id,
    false as is_ours,
    true as is_accepted,
    street.record_kind,
    coalesce(links.status, case street.record_kind when 'reversal' then 'reversal' else 'live' end)
        as status,
    links.is_unmatched,
    street.side,
    street.cusip,
    street.quantity,
    street.price,
    street.settlement_amount as amount,
    street.trade_date,
    street.settlement_date,
    street.contra_id,
    street.business_date,
    links.ended_on,
    links.ended_by_file_id,
    links.ended_by_record_number,
    street.file_id,
    street.file_name,
    street.record_number
from {{ ref('fct_nscc_trades') }} as street
left join {{ ref('int_nscc_street_links') }} as links
    on street.file_id = links.file_id and street.record_number = links.record_number
where {{ is_street_trade() }}
