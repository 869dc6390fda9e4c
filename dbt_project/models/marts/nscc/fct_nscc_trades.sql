{% set is_correspondent = is_correspondent_market() %}

{{ config(
    meta={
        'rebuilt_by': ['file_id', 'record_number'],
        'tracks': ['file_id', 'outcome', 'answers_file_id', 'answers_record_number'],
    },
    indexes=[
        any_case_index("coalesce(client_order_id, '')"),
        any_case_index('execution_id'),
        {'columns': ['file_id', 'record_number'], 'unique': true},
        {
            'columns': ['answers_file_id', 'answers_record_number'],
            'where': 'answers_file_id is not null',
        },
        {'columns': ["coalesce(client_order_id, '')", 'trade_date', 'cusip']},
        {'columns': ['execution_id'], 'where': 'execution_id is not null'},
        {'columns': ['settlement_date', 'business_date'], 'where': is_street_trade()},
        {
            'columns': ["coalesce(client_order_id, '')", "(record_kind <> 'original')", 'business_date'],
            'where': is_correspondent ~ ' and ' ~ is_street_trade(),
        },
    ],
) }}

with

{# The stored records that may answer differently now. #}
{% call stale_keys() %}
    with touched as (
        select client_order_id, trade_date, cusip from {{ ref('stg_nscc__utc') }}
        where {{ is_correspondent }} and {{ is_changed_file() }}
        union
        select client_order_id, trade_date, cusip from {{ this }}
        where {{ is_correspondent }} and {{ is_changed_file() }}
        union
        select client_order_id, trade_date, cusip from {{ this }}
        where answers_file_id in (select file_id from {{ source('ledger', 'changed_files') }})
        union
        select xref, trade_date, cusip from {{ ref('stg_nscc__trades') }}
        where {{ is_changed_file() }}
    )

    select file_id, record_number from {{ this }}
    where {{ is_changed_file() }}
    union all
    select stored.file_id, stored.record_number
    from touched
    cross join lateral (
        select file_id, record_number from {{ this }}
        where
            coalesce(client_order_id, '') = coalesce(touched.client_order_id, '')
            and trade_date = touched.trade_date
            and cusip = touched.cusip
            and {{ is_correspondent }}
        offset 0  -- an index probe for each, however large the day seems to the planner
    ) as stored
    where exists (select from {{ this }})
{% endcall %}

-- The joins below are full because PostgreSQL never runs a full join as a nested loop.
utc as not materialized (

    select * from {{ ref('stg_nscc__utc') }}
    where {{ is_changed_file() }}

    {% if is_partial_build() %}
        union all
        select * from {{ ref('stg_nscc__utc') }}
        where {{ is_stale() }} and not {{ is_changed_file() }}
    {% endif %}

),

answers as materialized (

    select
        {{ nscc_match_key('participant_id', 'record_kind', 'client_order_id') }} as match_key,
        {{ nscc_deal('contra_id') }} as deal,
        outcome = 'pended' as is_pend,
        client_order_id is not null as has_xref,
        trade_date,
        business_date,
        file_id,
        file_name,
        sha256,
        record_number
    from utc
    where {{ is_correspondent }} and trade_date is not null and cusip is not null

),

answered_keys as (

    select distinct
        match_key,
        true as is_answered
    from answers

),

ours as (

    select
        {{ nscc_match_key(
            nscc_participant('submitter_id'), "replace(record_kind, 'as_of', 'original')", 'xref'
        ) }} as match_key,
        {{ nscc_deal(nscc_participant(correspondent_contra())) }}
            as deal,
        xref is not null as has_xref,
        business_date,
        file_id,
        file_name,
        sha256,
        record_number
    from {{ ref('stg_nscc__trades') }}
    where
        file_id = any(array(
            select dates.file_id from {{ ref('int_nscc_trade_dates') }} as dates
            where dates.trade_date in (select distinct answers.trade_date from answers)
        ))

),

both_sides as materialized (

    select
        match_key,
        deal,
        business_date,
        is_ours,
        is_pend,
        has_xref,
        row_number() over (order by {{ record_order() }}) as place,
        file_id,
        record_number
    from (
        select
            match_key, deal, has_xref, business_date, file_id, file_name, sha256, record_number,
            false as is_ours,
            is_pend
        from answers
        union all
        select
            match_key, deal, has_xref, business_date, file_id, file_name, sha256, record_number,
            true as is_ours,
            false as is_pend
        from ours
        full join answered_keys using (match_key)
        where coalesce(is_answered and file_id is not null, false)
    ) as records

),

-- Several records may share a key, as when one is sent again. So acceptances and rejections are
-- paired with ours in three rounds, each less strict than the last. Pends then take what is left.
round_1 as (
    {{ pair_in_turn('both_sides where not is_pend', 'match_key, deal, business_date') }}
),

round_2 as (
    {{ pair_in_turn('round_1 where not is_paired', 'match_key, deal') }}
),

round_3 as (
    {{ pair_in_turn(
        'round_2 where not is_paired', 'match_key, case when not has_xref then deal end'
    ) }}
),

pends_and_unanswered as (

    select {{ nscc_pairing_columns() }} from both_sides
    where is_pend
    union all
    select {{ nscc_pairing_columns() }} from round_3
    where is_ours and not is_paired

),

round_4 as (
    {{ pair_in_turn('pends_and_unanswered', 'match_key, deal, business_date') }}
),

-- With no control number, a second acceptance or rejection is about some other trade.
spare_answers as (

    select {{ nscc_pairing_columns() }} from round_3
    where not is_ours and not is_paired and has_xref
    union all
    select {{ nscc_pairing_columns() }} from round_4
    where not is_ours and not is_paired

),

spare_keys as (

    select distinct
        match_key,
        true as has_spare
    from spare_answers

),

-- A spare answer is about the last of the records that are most like it.
spares_placed as (

    select
        is_ours,
        file_id,
        record_number,
        coalesce(
            max(our_record) over (partition by match_key, deal, business_date),
            max(our_record) over (partition by match_key, deal),
            case when has_xref then max(our_record) over (partition by match_key) end
        ) as our_record
    from (
        select
            *,
            {{ nscc_our_record() }} as our_record
        from (
            select * from spare_answers
            union all
            select {{ nscc_pairing_columns() }} from both_sides
            full join spare_keys using (match_key)
            where coalesce(is_ours and has_spare, false)
        ) as on_spare_keys
    ) as records

),

links as (

    {% for round in range(1, 5) %}
        select file_id, record_number, our_record from round_{{ round }}
        where is_paired and not is_ours
        union all
    {% endfor %}
    select file_id, record_number, our_record from spares_placed
    where not is_ours

)

select
    utc.business_date,
    utc.participant_id,
    utc.contra_id,
    utc.client_order_id,
    utc.record_kind,
    utc.outcome,
    utc.reason,
    utc.side,
    utc.cusip,
    utc.symbol,
    utc.security_type,
    utc.quantity,
    utc.price,
    utc.settlement_amount,
    utc.principal_amount,
    utc.net_amount,
    utc.trade_date,
    utc.settlement_date,
    utc.market,
    utc.netting_code,
    utc.execution_id,
    utc.account_number,
    links.our_record[2]::int as answers_file_id,
    (
        select files.file_name from {{ ref('stg_ledger__loaded_files') }} as files
        where files.file_id = links.our_record[2]
    ) as answers_file_name,
    links.our_record[3]::int as answers_record_number,
    utc.file_id,
    utc.file_name,
    utc.record_number
from utc
full join links on utc.file_id = links.file_id and utc.record_number = links.record_number
