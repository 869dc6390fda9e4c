{% set is_amendment = "record_kind in ('correction', 'reversal')" %}

{{ config(
    meta={'rebuilt_by': ['file_id', 'record_number'], 'tracks': ['ended_by_file_id']},
    indexes=[
        {'columns': ['file_id', 'record_number'], 'unique': true},
        {'columns': ['xref'], 'where': 'xref is not null'},
        {'columns': ['business_date']},
        {'columns': ['business_date'], 'where': is_amendment},
        {'columns': ['ended_by_file_id'], 'where': "status = 'superseded'"},
        {'columns': ['business_date'], 'where': "status = 'live' and settlement_amount is null"},
    ],
) }}

with

{# Only stored rows are listed: a new file's million records have nothing to replace. #}
{% call stale_keys() %}
    with relinked as (
        select submitter_id, xref from {{ ref('stg_nscc__trades') }}
        where {{ is_amendment }} and {{ is_changed_file() }}
        union
        select submitter_id, xref from {{ this }}
        where {{ is_amendment }} and business_date >= (
            select min(business_date) from ({{ changed_dates('nscc') }}) as changed
        )
    )

    select file_id, record_number from {{ this }}
    where {{ is_changed_file() }}
    union all
    select stored.file_id, stored.record_number
    from relinked
    cross join lateral (
        select file_id, record_number from {{ this }}
        where xref = relinked.xref and submitter_id = relinked.submitter_id
        offset 0  -- an index probe for each, however large the day seems to the planner
    ) as stored
{% endcall %}

-- The joins below are full, though every row on their right has a match, because PostgreSQL never
-- runs a full join as a nested loop. It cannot tell a new file of a million rows from one of ten.
records as not materialized (

    select * from {{ ref('stg_nscc__trades') }}
    where {{ is_changed_file() }}

    {% if is_partial_build() %}
        union all
        select * from {{ ref('stg_nscc__trades') }}
        where {{ is_stale() }} and not {{ is_changed_file() }}
    {% endif %}

),

amended as (

    select distinct
        submitter_id,
        xref,
        true as is_amended
    from records
    where {{ is_amendment }} and submitter_id is not null and xref is not null

),

-- A control number's live records are a stack: an original adds one, a reversal takes the top one
-- off, and a correction takes its place. Few numbers are ever amended, so few are sorted.
stacked as (

    select
        submitter_id,
        xref,
        record_kind,
        business_date,
        file_id,
        file_name,
        sha256,
        record_number,
        sum(case record_kind when 'reversal' then -1 when 'correction' then 0 else 1 end) over (
            partition by submitter_id, xref
            order by {{ record_order() }}
        ) + (record_kind = 'reversal')::int as height
    from records
    full join amended using (submitter_id, xref)
    where coalesce(is_amended, false)

),

-- Whatever comes next at a live record's height ends it.
successors as (

    select
        file_id,
        record_number,
        lead(record_kind) over same_height as ended_by,
        lead(business_date) over same_height as ended_on,
        lead(file_id) over same_height as ended_by_file_id,
        lead(file_name) over same_height as ended_by_file_name,
        lead(record_number) over same_height as ended_by_record_number
    from stacked
    window same_height as (partition by submitter_id, xref, height order by {{ record_order() }})

),

endings as (

    select * from successors
    where ended_by in ('correction', 'reversal')

)

select
    records.business_date,
    records.submitter_id,
    records.xref,
    case
        when records.record_kind = 'reversal' then 'reversal'
        when endings.ended_by = 'reversal' then 'reversed'
        when endings.ended_by = 'correction' then 'superseded'
        else 'live'
    end as status,
    records.record_kind,
    records.side,
    records.buyer_id,
    records.seller_id,
    records.buy_introducing_broker,
    records.sell_introducing_broker,
    records.cusip,
    records.stock_or_bond,
    records.is_when_issued,
    records.quantity,
    records.price,
    {{ nscc_settlement_amount() }} as settlement_amount,
    records.principal_amount,
    records.net_amount,
    records.commission,
    records.state_tax,
    records.regulatory_fee,
    records.accrued_interest,
    records.trade_date,
    records.trade_time,
    records.settlement_date,
    records.settlement_type,
    records.market,
    endings.ended_on,
    endings.ended_by_file_id,
    endings.ended_by_file_name,
    endings.ended_by_record_number,
    records.file_id,
    records.file_name,
    records.record_number
from records
full join endings
    on records.file_id = endings.file_id and records.record_number = endings.record_number
