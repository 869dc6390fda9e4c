{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(
        follows=['int_nscc_unread_records__stale'],
        tracks=['file_id', 'business_date', 'client_order_id'],
    ),
    indexes=[{'columns': ['file_id']}, {'columns': ['client_order_id']}],
) }}

with

files as materialized (

    select * from {{ source('ledger', 'files') }}
    where
        status = 'loaded'
        and format in ('nscc-utc', 'nscc-cts')
        and records_rejected + records_dropped > 0
        and {{ is_stale() }}

),

faults as (

    select
        load_id,
        record_number,
        bool_or(outcome = 'reject') as is_rejected,
        bool_or(found = {{ misaligned_marker() }}) as is_misaligned
    from {{ source('ledger', 'findings') }}
    where
        load_id = any(array(select files.load_id from files))
        and record_number is not null
        and outcome in ('reject', 'drop')
    group by load_id, record_number

),

-- Where bytes may have shifted, no field is to be trusted, and any may hold an account.
records as materialized (

    select
        rejects.record_type,
        rejects.house_id,
        rejects.record_kind,
        rejects.outcome,
        {% for term in [
            'participant_id', 'contra_id', 'client_order_id', 'cusip', 'market', 'trade_date',
            'settlement_date', 'amount', 'amount_by_price', 'original_execution_id',
        ] %}
            case when not shape.is_garbled then rejects.{{ term }} end as {{ term }},
        {% endfor %}
        shape.is_garbled,
        faults.is_rejected,
        files.format,
        files.business_date,
        files.file_id,
        files.file_name,
        faults.record_number
    from faults
    inner join files using (load_id)
    left join lateral (
        select * from {{ ref('stg_nscc__output_rejects') }} as staged
        where staged.load_id = faults.load_id and staged.record_number = faults.record_number
        offset 0  -- noqa: AM09
    ) as rejects on true
    cross join
        lateral (
            select rejects.is_too_long is not false or faults.is_misaligned is true
        ) as shape (is_garbled)

),

summaries as (

    select business_date, house_id, min(file_id) as summary_file_id
    from {{ ref('stg_nscc__raw_records') }}
    where
        file_id = any(array(
            select loaded.file_id from {{ ref('stg_ledger__loaded_files') }} as loaded
            inner join files using (format, business_date)
            where format = 'nscc-cts'
        ))
    group by business_date, house_id

),

{% set first_mender = '(array_agg(again.file_id order by again.business_date, again.file_id))[1]' %}
{% set agrees %}
    again.file_id <> records.file_id
    and again.business_date >= records.business_date
    and (
        row(again.participant_id, again.cusip, again.market, again.trade_date)
        = row(records.participant_id, records.cusip, records.market, records.trade_date)
    ) is not false
    and case
        when records.is_garbled then again.business_date = records.business_date
        else (again.record_kind, again.outcome) = (records.record_kind, records.outcome)
    end is not false
{% endset %}

-- Another file makes a record good by having it whole: under its id, or else its control number.
mended as (

    select
        records.*,
        case
            when records.format = 'nscc-cts' then nullif(summaries.summary_file_id, records.file_id)
            when records.house_id is not null
                then (
                    select {{ first_mender }}
                    from {{ ref('fct_nscc_trades') }} as again
                    where again.execution_id = records.house_id and {{ agrees }}
                )
            when records.client_order_id is not null
                then (
                    select {{ first_mender }}
                    from {{ ref('fct_nscc_trades') }} as again
                    where
                        coalesce(again.client_order_id, '') = records.client_order_id
                        and {{ is_correspondent_market() }}
                        and {{ agrees }}
                )
        end as mended_by_file_id
    from records
    left join summaries using (business_date, house_id)

)

select
    business_date,
    case when format = 'nscc-utc' then 'UTC' when not is_garbled then record_type end
        as record_type,
    participant_id,
    contra_id,
    client_order_id,
    case when format = 'nscc-utc' and not is_garbled then house_id end as execution_id,
    original_execution_id,
    cusip,
    market,
    trade_date,
    settlement_date,
    amount,
    amount_by_price,
    is_garbled,
    is_rejected,
    mended_by_file_id is not null as is_mended,
    (
        select loaded.business_date from {{ ref('stg_ledger__loaded_files') }} as loaded
        where loaded.file_id = mended.mended_by_file_id
    ) as mended_on,
    mended_by_file_id,
    file_id,
    file_name,
    record_number
from mended
