{{ config(
    meta={'rebuilt_by': ['file_id']},
    indexes=[{'columns': ['file_id']}, {'columns': ['business_date']}],
) }}

with

files as (

    select * from {{ source('ledger', 'files') }}
    where
        status = 'loaded'
        and records_rejected between 1 and {{ most_rejects_listed() }}
        and {{ is_stale() }}

),

records as (

    select
        file_id,
        record_number,
        submitter_id as participant_id,
        case submitter_side when '1' then seller_id when '2' then buyer_id end as contra_id,
        cusip,
        xref as reference,
        (reversal = 'R' or trade_type = 'C') is true as is_amendment,
        {{ nscc_settlement_amount() }} as amount,
        settlement_date as deadline
    from {{ source('nscc_03701', 'detail') }}
    where is_rejected

    union all

    -- An asset stands for its lots, which fall with it.
    select
        file_id,
        record_number,
        submitter_id as participant_id,
        contra_id,
        cusip,
        {{ cbrs_shown_control_number() }} as reference,
        null as is_amendment,
        null as amount,
        {{ cbrs_due_date() }} as deadline
    from {{ source('cbrs_asset', 'A') }}
    where is_rejected

    {% for direction in ['input', 'output'] %}
        union all

        select
            file_id,
            record_number,
            participant_id,
            contra_id,
            cusip,
            xref as reference,
            null as is_amendment,
            amount,
            null as deadline
        from {{ source('loanet_' ~ direction, 'detail') }}
        where is_rejected
    {% endfor %}

)

select
    of_file.*,
    files.file_name,
    files.format,
    files.business_date
from files
cross join lateral (
    select * from records
    where records.file_id = files.file_id
    -- Keeps the planner from reading any other file.
    offset 0  -- noqa: AM09
) as of_file
