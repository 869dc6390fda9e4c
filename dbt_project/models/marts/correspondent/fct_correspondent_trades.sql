{% set is_amendment = nscc_is_amendment() %}

{{ config(
    meta={'rebuilt_by': ['file_id', 'record_number'], 'tracks': ['file_id', 'ended_by_file_id']},
    indexes=[
        any_case_index('xref'),
        {'columns': ['file_id', 'record_number'], 'unique': true},
        {'columns': ['xref'], 'where': 'xref is not null'},
        {'columns': ['business_date']},
        {'columns': ['settlement_date', 'business_date']},
        {'columns': ['business_date'], 'where': is_amendment},
        {'columns': ['business_date'], 'where': 'is_unmatched'},
        {'columns': ['file_id'], 'where': 'is_unswapped'},
        {'columns': ['ended_by_file_id'], 'where': "status = 'superseded'"},
        {'columns': ['business_date'], 'where': "status = 'live' and settlement_amount is null"},
        {'columns': ['business_date'], 'where': "house_status <> 'accepted'"},
    ],
) }}

with

{# Only stored rows are listed: a new file's million records have nothing to replace. #}
{% call stale_keys() %}
    with
    reanswered as (
        select stored.*
        from (
            select distinct answers_file_id, answers_record_number
            from {{ changes(ref('fct_nscc_trades')) }}
        ) as answers
        cross join lateral (
            select file_id, record_number, business_date from {{ this }}
            where file_id = answers_file_id and record_number = answers_record_number
            offset 0
        ) as stored
        union all
        select file_id, record_number, business_date from {{ this }}
        where
            business_date = any(array(select business_date from {{ changes(ref('int_nscc_days')) }}))
            and coalesce(house_status, 'not_returned') = 'not_returned'
    ),

    relinked as (
        select submitter_id, xref from {{ ref('stg_nscc__trades') }}
        where {{ is_amendment }} and {{ is_changed_file() }}
        union
        select submitter_id, xref from {{ this }}
        where {{ is_amendment }} and business_date >= least(
            (select min(business_date) from ({{ changed_dates('nscc-03701') }}) as changed),
            (select min(business_date) from reanswered)
        )
    )

    select file_id, record_number from {{ this }}
    where {{ is_changed_file() }}
    union all
    select file_id, record_number from reanswered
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

answers as not materialized (

    select
        answers_file_id as file_id,
        answers_record_number as record_number,
        outcome,
        reason,
        business_date as answered_on,
        file_name as answer_file_name,
        record_number as answer_record_number
    from {{ ref('fct_nscc_trades') }}
    where answers_file_id is not null

),

-- What NSCC once accepted stands, and a pend is only ever a first answer.
last_words as (

    select distinct on (file_id, record_number)
        file_id,
        record_number,
        outcome,
        reason
    from (
        select * from answers
        where {{ is_changed_file() }}

        {% if is_partial_build() %}
            union all
            select * from answers
            where {{ is_stale() }} and not {{ is_changed_file() }}
        {% endif %}
    ) as all_answers
    order by
        file_id asc,
        record_number asc,
        array_position(array['accepted', 'rejected', 'pended'], outcome) asc,
        answered_on desc,
        answer_file_name collate "C" desc,
        answer_record_number desc,
        reason asc

),

amended as (

    select distinct
        submitter_id,
        xref,
        true as is_amended
    from records
    where {{ is_amendment }} and submitter_id is not null and xref is not null

),

-- Few control numbers are ever amended, so few are sorted.
on_amended_keys as materialized (

    select
        submitter_id,
        xref,
        record_kind,
        buyer_id,
        seller_id,
        business_date,
        file_id,
        file_name,
        sha256,
        record_number
    from records
    full join amended using (submitter_id, xref)
    where coalesce(is_amended, false)

),

-- A record that NSCC rejected acts on nothing, and nothing acts on it.
amended_records as (

    select
        on_amended_keys.*,
        {{ file_stage(nscc_stage(), 'submitter_id, xref') }} as file_stage,
        case
            when record_kind = 'reversal' then -1
            when record_kind <> 'correction' then 1
            when {{ setting('nscc_corrections') }} = 'add' then 1
            else 0
        end as step
    from on_amended_keys
    full join last_words using (file_id, record_number)
    where coalesce(xref, '') <> '' and outcome is distinct from 'rejected'

),

-- A control number's live records are a stack: an original adds one, a reversal takes the top one
-- off, and a correction takes its place, unless corrections add.
stacked as (

    select
        *,
        row_number() over history as place,
        sum(step) over history - step as top_before,
        sum(step) over history + (step < 0)::int as height
    from amended_records
    window history as (partition by submitter_id, xref order by {{ order_on_key() }})

),

-- Whatever comes next at a live record's height ends it.
links as (

    select
        file_id,
        record_number,
        step,
        -- The stack is empty when its top is below every record that was ever put on it.
        top_before >= min(height) filter (where step >= 0) over earlier as finds_live_record,
        step < 0 and lag(step) over same_height >= 0 and (
            lag(buyer_id) over same_height is distinct from seller_id
            or lag(seller_id) over same_height is distinct from buyer_id
        ) as is_unswapped,
        lead(record_kind) over same_height as ended_by,
        lead(business_date) over same_height as ended_on,
        lead(file_id) over same_height as ended_by_file_id,
        lead(file_name) over same_height as ended_by_file_name,
        lead(record_number) over same_height as ended_by_record_number
    from stacked
    window
        earlier as (
            partition by submitter_id, xref
            order by place rows between unbounded preceding and 1 preceding
        ),
        same_height as (partition by submitter_id, xref, height order by place)

),

-- A reversal is never live, so what follows it ends nothing.
outcomes as (

    select
        file_id,
        record_number,
        finds_live_record,
        is_unswapped,
        case when step >= 0 then ended_by end as ended_by,
        case when step >= 0 then ended_on end as ended_on,
        case when step >= 0 then ended_by_file_id end as ended_by_file_id,
        case when step >= 0 then ended_by_file_name end as ended_by_file_name,
        case when step >= 0 then ended_by_record_number end as ended_by_record_number
    from links

)

select
    records.business_date,
    records.submitter_id,
    records.xref,
    case
        when records.record_kind = 'reversal' then 'reversal'
        when outcomes.ended_by = 'reversal' then 'reversed'
        when outcomes.ended_by = 'correction' then 'superseded'
        else 'live'
    end as status,
    records.record_kind,
    {{ is_amendment }} and outcomes.finds_live_record is not true
    and coalesce(last_words.outcome, '') <> 'rejected' as is_unmatched,
    coalesce(outcomes.is_unswapped, false) as is_unswapped,
    coalesce(last_words.outcome, case
        when records.business_date in (
            select days.business_date from {{ ref('int_nscc_days') }} as days
            where days.is_complete
        ) then 'not_returned'
    end) as house_status,
    last_words.reason as house_reason,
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
    outcomes.ended_on,
    outcomes.ended_by_file_id,
    outcomes.ended_by_file_name,
    outcomes.ended_by_record_number,
    records.file_id,
    records.file_name,
    records.record_number
from records
full join outcomes
    on records.file_id = outcomes.file_id and records.record_number = outcomes.record_number
full join last_words
    on records.file_id = last_words.file_id and records.record_number = last_words.record_number
