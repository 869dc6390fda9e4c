{{ config(
    materialized='stable_view',
    meta={
        'mirrors': ['int_cbrs_transfers'],
        'watched': "status in ('requested', 'firm_rejected') or house_status in ('rejected', 'not_returned')",
    },
) }}

{% set is_waiting = "status in ('requested', 'firm_rejected') or " ~ cbrs_must_be_sent_again() %}

select
    transfer_id,
    transaction_type,
    control_number,
    alternate_control_number,
    acats_sequence,
    delivering_firm_id,
    receiving_firm_id,
    deliverer_account,
    receiver_account,
    shares_key,
    security,
    isin_country,
    cusip,
    asset_description,
    asset_category,
    status,
    reject_reason,
    version_count,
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
    due_date,
    case
        when due_date is not null
            then coalesce(first_sent_on, {{ latest_business_date() }}) > due_date
        -- Due after the year 9999.
        when coalesce(settlement_date, initiated_date) is not null then false
    end as is_late,
    case when {{ is_waiting }} then due_date - {{ latest_business_date() }} end as days_to_deadline,
    first_seen_on,
    first_sent_on,
    status_date,
    status_file_id,
    status_file_name,
    status_record_number,
    file_id,
    file_name,
    record_number,
    direction,
    house_status,
    house_reason,
    house_file_name,
    house_record_number,
    ({{ is_waiting }}) is true as is_waiting,
    case
        when due_date is null then 'no_deadline'
        when {{ is_waiting }}
            then case when due_date < {{ latest_business_date() }} then 'overdue' else 'due' end
        when first_sent_on > due_date then 'sent_late'
        else 'sent_in_time'
    end as timing
from {{ ref('int_cbrs_transfers') }}
