{% set is_correspondent = is_correspondent_market() %}

{{ config(
    materialized='stable_table',
    meta=refreshed_by_record(
        records='stg_nscc__utc',
        portioned_by='trade_date',
        follows=['fct_nscc_trades__stale'],
        tracks=[
            'file_id', 'business_date', 'trade_date', 'market', 'outcome', 'is_repeat',
            'answers_file_id', 'answers_record_number',
        ],
    ),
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
        {'columns': ['trade_date'], 'where': is_street_trade() ~ ' and ' ~ nscc_is_amendment()},
        {'columns': ['settlement_date'], 'where': is_street_trade() ~ ' and settlement_amount is null'},
        {'columns': ['settlement_date'], 'where': "outcome = 'pended' and answers_file_id is null"},
    ],
) }}

with

-- The joins below are full because PostgreSQL never runs a full join as a nested loop.
staged as not materialized (
    {{ rows_to_build(ref('stg_nscc__utc')) }}
),

overlapping as (

    select file_id, record_number, true as is_overlap
    from ({{ rows_to_build(ref('int_nscc_overlaps')) }}) as repeated
    where format = 'nscc-utc'

),

utc as not materialized (

    select
        staged.*,
        overlapping.is_overlap is true as is_overlap
    from staged
    full join overlapping using (file_id, record_number)

),

answers as materialized (

    select
        {{ nscc_match_key('participant_id', 'record_kind', 'client_order_id') }} as match_key,
        {{ nscc_deal('contra_id') }} as deal,
        outcome = 'pended' as is_pend,
        is_overlap,
        case when outcome = 'accepted' and not is_overlap then coalesce(execution_id, '') end
            as acceptance,
        client_order_id is not null as has_xref,
        trade_date,
        business_date,
        file_id,
        file_name,
        sha256,
        record_number
    from utc
    where coalesce({{ is_correspondent }} and trade_date is not null and cusip is not null, false)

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
        is_overlap,
        acceptance,
        has_xref,
        row_number() over (order by {{ record_order() }}) as place,
        file_id,
        record_number
    from (
        select
            match_key, deal, has_xref, business_date, file_id, file_name, sha256, record_number,
            false as is_ours,
            is_pend,
            is_overlap,
            acceptance
        from answers
        union all
        select
            match_key, deal, has_xref, business_date, file_id, file_name, sha256, record_number,
            true as is_ours,
            false as is_pend,
            false as is_overlap,
            null as acceptance
        from ours
        full join answered_keys using (match_key)
        where coalesce(is_answered and file_id is not null, false)
    ) as records

),

-- Several records may share a key, as when one is sent again. So acceptances and rejections are
-- paired with ours in three rounds, each less strict than the last. Pends then take what is left.
round_1 as (
    {{ pair_in_turn(
        'both_sides where not is_pend and not is_overlap', 'match_key, deal, business_date'
    ) }}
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
    where is_pend and not is_overlap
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
    union all
    select {{ nscc_pairing_columns() }} from both_sides
    where is_overlap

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
        acceptance,
        place,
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

paired as not materialized (

    {% for round in range(1, 5) %}
        select match_key, acceptance, place, file_id, record_number, our_record
        from round_{{ round }}
        where is_paired and not is_ours
        {{ 'union all' if not loop.last }}
    {% endfor %}

),

-- To accept a record again is to say the same, unless it is under another execution id.
spares_judged as (

    select
        file_id,
        record_number,
        our_record,
        is_spare,
        our_record is not null and acceptance is not null and case
            when acceptance = '' then count(acceptance) over on_record
            else count(*) over on_execution
        end > 1 as is_said_again
    from (
        select acceptance, place, file_id, record_number, our_record, true as is_spare
        from spares_placed
        where not is_ours
        union all
        select acceptance, place, file_id, record_number, our_record, false as is_spare
        from paired
        full join spare_keys using (match_key)
        where coalesce(has_spare and file_id is not null, false)
    ) as on_spare_keys
    window
        on_record as (partition by our_record order by is_spare, place),
        on_execution as (partition by our_record, acceptance order by is_spare, place)

),

links as (

    select file_id, record_number, our_record, false as is_said_again from paired
    union all
    select file_id, record_number, our_record, is_said_again from spares_judged
    where is_spare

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
    utc.record_number,
    utc.original_execution_id,
    utc.is_overlap or links.is_said_again is true as is_repeat
from utc
full join links on utc.file_id = links.file_id and utc.record_number = links.record_number
