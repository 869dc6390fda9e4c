{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(['file_id'], follows=['int_nscc_unaccepted__stale']),
    indexes=[
        {'columns': ['file_id']},
        {'columns': ['business_date'], 'where': 'not is_made_good'},
        {'columns': ['settlement_date'], 'where': 'is_unconfirmed'},
        {'columns': ['rejected_on']},
    ],
) }}

with

faults as materialized (

    select * from {{ ref('fct_correspondent_trades') }}
    where
        house_status <> 'accepted'
        and {{ is_stale() }}
        -- So that the index of such records serves.
        and business_date = any(array(
            select business_date from {{ ref('stg_ledger__loaded_files') }} where {{ is_stale() }}
        ))

),

-- Every answered record on those control numbers. OFFSET keeps it one index probe for each.
histories as (

    select
        trades.*,
        files.sha256,
        {{ file_stage(nscc_stage(), 'family') }} as file_stage
    from (select distinct xref from faults) as keys
    cross join
        lateral (
            select
                {{ nscc_control_number_family('submitter_id', 'xref') }} as family,
                house_status = 'accepted' as is_accepted,
                house_status in ('pended', 'not_returned')
                and not {{ nscc_is_amendment() }}
                and not is_copy as is_in_limbo,
                record_kind, trade_date, settlement_date, business_date, file_id, file_name,
                record_number
            from {{ ref('fct_correspondent_trades') }}
            where xref = keys.xref and house_status is not null
            offset 0  -- noqa: AM09
        ) as trades
    inner join {{ ref('stg_ledger__loaded_files') }} as files using (file_id)

),

placed as (

    select
        *,
        row_number() over history as place,
        count(*) filter (where is_accepted and record_kind = 'reversal') over history as reversals
    from histories
    window history as (partition by family order by {{ order_on_key() }})

),

-- A record is made good by a later one of its kind that NSCC accepts, or by a correction.
verdicts as (

    select
        family,
        file_id,
        record_number,
        case
            when {{ nscc_is_amendment() }}
                then bool_or(is_accepted and {{ nscc_is_amendment() }}) over from_it_on
            else bool_or(is_accepted and record_kind <> 'reversal') over from_it_on
        end as is_made_good,
        place = max(place) filter (where is_in_limbo) over one_trade
        and not bool_or(is_accepted and record_kind <> 'reversal') over one_trade as is_last_hope
    from placed
    window
        from_it_on as (partition by family order by place desc),
        one_trade as (partition by family, trade_date, reversals)

),

families as (

    select
        family,
        array_agg(distinct file_id) as file_ids,
        array_agg(distinct settlement_date) filter (where is_accepted) as accepted_dates
    from histories
    group by family

)

select
    faults.business_date,
    {{ nscc_participant('faults.submitter_id') }} as participant_id,
    {{ nscc_participant(correspondent_contra()) }} as contra_id,
    faults.xref,
    faults.record_kind,
    faults.house_status,
    faults.house_reason,
    faults.side,
    faults.cusip,
    faults.quantity,
    faults.settlement_amount,
    faults.trade_date,
    faults.settlement_date,
    -- An amendment would also move the money of the trade that it amends.
    faults.settlement_date || case when {{ nscc_is_amendment() }} then verdicts.accepted_dates end
        as settlement_dates,
    (
        select min(answers.business_date + 0) from {{ ref('fct_nscc_trades') }} as answers
        where
            answers.answers_file_id = faults.file_id
            and answers.answers_record_number = faults.record_number
            and answers.outcome = 'rejected'
    ) as rejected_on,
    faults.is_copy or verdicts.is_made_good is true as is_made_good,
    faults.house_status <> 'rejected'
    and not {{ nscc_is_amendment() }}
    and not faults.is_copy
    and verdicts.is_made_good is not true
    and verdicts.is_last_hope is not false as is_unconfirmed,
    faults.file_id || verdicts.file_ids as file_ids,
    faults.file_id,
    faults.file_name,
    faults.record_number
from faults
-- Full, so that it is never a nested loop, however few the planner expects.
full join (select * from verdicts inner join families using (family)) as verdicts
    on faults.file_id = verdicts.file_id and faults.record_number = verdicts.record_number
where coalesce(faults.house_status, '') <> ''
