{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(
        ['participant_id', 'obligation_id'],
        follows=['int_gsd_obligation_records'],
        tracks=['participant_id', 'original_obligation_id'],
    ),
    indexes=[{'columns': ['obligation_id']}, {'columns': ['original_obligation_id']}],
) }}

-- One file counts for a participant and day, so these order an id's records.
{% set in_order = 'order by business_date, record_number' %}

with

records as (
    select
        *,
        intermediate.id_in_use_since(business_date, record_type = '18') over (
            partition by obligation_id, participant_id
            order by business_date, record_number rows unbounded preceding
        ) as first_reported_on
    from {{ ref('int_gsd_obligation_records') }}
    where {{ is_stale() }}
),

-- A 23 repeats some terms, which serve when its 18 is older than the loaded history.
obligations as (
    select
        participant_id,
        obligation_id,
        first_reported_on,
        {% for term in [
            'previous_obligation_id', 'original_obligation_id', 'cusip', 'direction', 'par',
            'amount', 'settlement_date', 'clearance_type', 'file_id', 'file_name', 'record_number',
        ] %}
            coalesce(
                intermediate.last_known({{ term }} {{ in_order }})
                filter (where record_type = '18'),
                intermediate.last_known({{ term }} {{ in_order }})
                filter (where record_type = '23')
            ) as {{ term }},
        {% endfor %}
        {% for fact in [
            'clearance_method', 'quantity_cleared', 'amount_cleared', 'remaining_quantity',
        ] %}
            (array_agg({{ fact }} {{ in_order }}) filter (where record_type = '23'))[
                count(*) filter (where record_type = '23')
            ] as {{ fact }},
        {% endfor %}
        max(business_date) filter (where record_type = '23') as closed_on,
        max(business_date) as last_reported_on,
        intermediate.last_known(paired_obligation_id {{ in_order }}) as paired_obligation_id
    from records
    group by participant_id, obligation_id, first_reported_on
    having bool_or(record_type != '49')
)

select
    participant_id,
    obligation_id,
    first_reported_on,
    last_reported_on,
    previous_obligation_id,
    coalesce(original_obligation_id, previous_obligation_id, obligation_id)
        as original_obligation_id,
    paired_obligation_id,
    cusip,
    case when par = 0 then par else direction * par end as quantity,
    amount,
    settlement_date,
    clearance_type,
    clearance_type in ('F', 'H') as is_fail,
    case
        when clearance_method = 'C' and remaining_quantity > 0 then 'partly_cleared'
        when clearance_method = 'C' then 'cleared'
        when clearance_method = 'P' then 'paired_off'
        when clearance_method = 'B' then 'bought_in'
        when clearance_method in ('M', 'H') then 'matured'
        when clearance_method = 'N' then 'failed'
        else 'open'
    end as status,
    closed_on,
    quantity_cleared,
    amount_cleared,
    remaining_quantity,
    file_id,
    file_name,
    record_number
from obligations
