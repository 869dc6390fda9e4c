{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(['transfer_key'], follows=['int_cbrs_records']),
    indexes=[
        any_case_index('control_number'),
        {'columns': ['transfer_id'], 'unique': true},
        {'columns': ['transfer_key']},
        {'columns': ['control_number']},
        {'columns': ['cusip']},
        {'columns': ['status', 'due_date']},
        {'columns': ['status_date']},
        {'columns': ['house_status'], 'where': "house_status in ('rejected', 'not_returned')"},
        {'columns': ['received_on'], 'where': 'received_on is not null'},
        {'columns': ['file_id']},
        {'columns': ['opening_file_id'], 'where': 'shares_key'},
    ],
) }}

with

-- The full accounts are compared here and stored nowhere. OFFSET keeps it one index probe each.
records as (

    select
        assets.*,
        unmasked.*,
        {{ file_stage(cbrs_stage(), 'transfer_key, full_number') }} as stage_on_key
    from {{ ref('int_cbrs_records') }} as assets
    cross join
        lateral (
            select
                btrim(control_number, '0') as full_number,
                deliverer_account as full_deliverer,
                receiver_account as full_receiver
            from {{ ref('stg_cbrs__assets') }}
            where file_id = assets.file_id and record_number = assets.record_number
            offset 0  -- noqa: AM09
        ) as unmasked
    where {{ is_stale() }}

),

-- This order only sorts a key's records into transfers. Each transfer then has its own.
placed_on_key as (

    select
        *,
        row_number() over (partition by transfer_key order by {{ order_on_key('stage_on_key') }})
            as place_on_key
    from records

),

-- Each pair of accounts among a key's originals is a transfer, known by its first original.
originals as (

    select
        *,
        min(place_on_key) filter (where record_content = '01') over (
            partition by transfer_key, full_number, full_deliverer, full_receiver
        ) as original
    from placed_on_key

),

-- Any other record goes with the original that has both its accounts, or else one of them, or
-- else the latest before it.
assigned as (

    select
        *,
        coalesce(
            original,
            min(original) filter (where full_deliverer is not null)
                over (partition by transfer_key, full_number, full_deliverer),
            min(original) filter (where full_receiver is not null)
                over (partition by transfer_key, full_number, full_receiver),
            (
                max(array[place_on_key, original]) filter (where record_content = '01')
                    over (same_key order by place_on_key)
            )[2],
            min(original) over same_key,
            min(place_on_key) over same_key
        ) as opener,
        coalesce(original > min(original) over same_key, false) as has_other_accounts
    from originals
    window same_key as (partition by transfer_key, full_number)

),

staged as (

    select
        *,
        {{ file_stage(cbrs_stage(), 'transfer_key, opener') }} as file_stage
    from assigned

),

placed as (

    select
        *,
        row_number() over (partition by transfer_key, opener order by {{ order_on_key() }}) as place
    from staged

),

histories as (

    select
        *,
        dense_rank() over (partition by transfer_key order by opener) as transfer_number,
        coalesce(max(place) filter (where is_delivery) over history, max(place) over history)
            as current_place,
        bool_or(has_other_accounts) over history as shares_key,
        max(file_id) filter (where place_on_key = opener) over history as opening_file_id,
        max(record_number) filter (where place_on_key = opener) over history
            as opening_record_number,
        count(*) filter (where is_delivery) over history as version_count,
        min(business_date) over history as first_seen_on,
        min(business_date) filter (
            where is_delivery and ({{ cbrs_did_not_get_through() }}) is not true
        ) over history as first_sent_on,
        max(place) filter (where record_content = '03' and origin <> 'contra') over history
            as place_of_our_reject,
        {% for name in ['status', 'reason', 'date', 'file_id', 'file_name', 'record_number'] -%}
            first_value(house_{{ name }}) over ours_first as last_house_{{ name }},
        {% endfor -%}
        first_value(record_content) over ours_first as house_content,
        max(delivering_firm_id) over history as any_delivering_firm_id,
        max(receiving_firm_id) over history as any_receiving_firm_id,
        first_value(record_content) over latest_first as last_content,
        first_value(reject_reason) over latest_first as last_reject_reason,
        first_value(business_date) over latest_first as status_date,
        first_value(file_id) over latest_first as status_file_id,
        first_value(file_name) over latest_first as status_file_name,
        first_value(record_number) over latest_first as status_record_number
    from placed
    window
        history as (partition by transfer_key, opener),
        latest_first as (history order by place desc),
        ours_first as (history order by origin = 'contra' asc, place desc)

)

select
    transfer_key || '-' || transfer_number as transfer_id,
    transfer_key,
    transaction_type,
    control_number,
    alternate_control_number,
    acats_sequence,
    coalesce(delivering_firm_id, any_delivering_firm_id) as delivering_firm_id,
    coalesce(receiving_firm_id, any_receiving_firm_id) as receiving_firm_id,
    deliverer_account,
    receiver_account,
    shares_key,
    security,
    isin_country,
    cusip,
    asset_description,
    asset_category,
    case last_content
        when '01' then 'sent'
        when '02' then 'corrected'
        when '03' then 'firm_rejected'
        when '04' then 'requested'
    end as status,
    case last_reject_reason
        when '01' then 'cannot be applied'
        when '02' then 'more than was delivered'
        when '03' then 'not this agent''s security'
        else last_reject_reason
    end as reject_reason,
    case when is_delivery = (origin <> 'contra') then 'outbound' else 'inbound' end as direction,
    last_house_status as house_status,
    last_house_reason as house_reason,
    {% for name in ['date', 'file_id', 'file_name', 'record_number'] -%}
        case when last_house_status is not null then last_house_{{ name }} end as house_{{ name }},
    {% endfor -%}
    house_content,
    house_reference,
    -- Null once we have rejected it.
    case
        when origin = 'contra' and is_delivery and place > coalesce(place_of_our_reject, 0)
            then business_date
    end as received_on,
    version_count::int as version_count,
    quantity,
    position_code,
    lot_count,
    lots_without_cost,
    current_cost,
    currency,
    disposition_method,
    covers_short,
    initiated_date,
    settlement_date,
    {{ cbrs_due_date() }} as due_date,
    first_seen_on,
    first_sent_on,
    status_date,
    status_file_id,
    status_file_name,
    status_record_number,
    opening_file_id,
    opening_record_number,
    submitter_firm_type,
    contra_firm_type,
    file_id,
    file_name,
    record_number,
    next_record_number
from histories
where place = current_place
