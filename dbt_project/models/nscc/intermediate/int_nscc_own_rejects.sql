{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(follows=['int_nscc_own_rejects__stale']),
    indexes=[
        {'columns': ['file_id']},
        {'columns': ['business_date'], 'where': 'mended_by_file_id is null'},
    ],
) }}

{# What tells one trade from another, by the names that findings give the fields. #}
{% set terms %}
    jsonb_build_object(
        'submitter_side', side, 'is_amendment', {{ nscc_is_amendment() }},
        'submitter_id', submitter_id, 'buyer_id', buyer_id, 'seller_id', seller_id, 'cusip', cusip,
        'quantity', quantity, 'price', price, 'trade_date', trade_date, 'trade_time', trade_time,
        'settlement_date', settlement_date
    )
{% endset %}

with

files as materialized (

    select * from {{ source('ledger', 'files') }}
    where
        status = 'loaded'
        and format = 'nscc-03701'
        and records_rejected between 1 and {{ most_rejects_listed() }}
        and {{ is_stale() }}

),

rejects as materialized (

    select
        of_file.*,
        faults.fields,
        {{ terms }} - faults.fields as sound_terms,
        files.business_date,
        files.file_id,
        files.file_name
    from files
    cross join
        lateral (
            select * from {{ ref('stg_nscc__rejects') }} as staged
            where staged.load_id = files.load_id
            -- Keeps the planner from reading any other file.
            offset 0  -- noqa: AM09
        ) as of_file
    cross join
        lateral (
            select
                array(
                    select distinct unnest(findings.fields) as field
                    from {{ source('ledger', 'findings') }} as findings
                    where
                        findings.load_id = files.load_id
                        and findings.record_number = of_file.record_number
                        and findings.outcome = 'reject'
                    order by field
                ) as fields
        ) as faults

),

-- Each file's rejects, and the sound records on their control numbers.
histories as (

    select
        row(file_id, xref, submitter_id)::text as family,
        false as is_sound,
        record_kind,
        sound_terms as terms,
        business_date,
        file_id,
        file_name,
        record_number
    from rejects
    where xref is not null
    union all
    select keys.family, true as is_sound, trades.*
    from (
        select distinct row(file_id, xref, submitter_id)::text as family, xref, submitter_id
        from rejects
    ) as keys
    cross join
        lateral (
            select record_kind, {{ terms }}, business_date, file_id, file_name, record_number
            from {{ ref('fct_correspondent_trades') }}
            where xref = keys.xref and submitter_id = coalesce(keys.submitter_id, submitter_id)
            offset 0  -- noqa: AM09
        ) as trades

),

-- Only an original makes good an original, and only an amendment an amendment. Of two files with
-- one name and date, the later arrival is the mended one.
followed as (

    select
        is_sound,
        file_id,
        record_number,
        min(file_id) filter (where is_sound) over (
            partition by family, {{ nscc_is_amendment() }}
            order by {{ order_on_key(among_namesakes='file_id') }}
            rows between current row and unbounded following
        ) as mended_by_file_id
    from (select *, {{ file_stage(nscc_stage(), 'family') }} as file_stage from histories) as staged

),

{#
    A record is also known again by all the terms that did not fail, in another file. With no
    control number, that may be of the days after. With one, it is of the same day, where names tell
    no order; but not for an amendment, as an earlier one may differ in just the term that failed.
#}
searches as (

    select
        file_id,
        business_date,
        fields,
        case when not fields @> '{settlement_date}' then settlement_date end as settlement_date,
        case when not fields @> '{cusip}' then array_agg(distinct cusip) end as cusips
    from rejects
    where xref is null
    group by file_id, business_date, fields, settlement_date

),

alike as (

    select
        rejects_file_id,
        xref,
        sound_terms,
        min(file_id) as mended_by_file_id,
        count(distinct array[file_id, record_number]) as record_count
    from (
        select
            keys.file_id as rejects_file_id,
            keys.xref,
            trades.terms - keys.fields as sound_terms,
            trades.file_id,
            trades.record_number
        from (
            select distinct file_id, business_date, xref, fields from rejects
            where not {{ nscc_is_amendment() }}
        ) as keys
        cross join
            lateral (
                select {{ terms }} as terms, file_id, record_number
                from {{ ref('fct_correspondent_trades') }}
                where xref = keys.xref and business_date + 0 = keys.business_date
                offset 0  -- noqa: AM09
            ) as trades
        {% for condition in [
            'settlement_date = searches.settlement_date', 'searches.settlement_date is null',
        ] %}
            union all
            select
                searches.file_id as rejects_file_id,
                null as xref,
                trades.terms - searches.fields as sound_terms,
                trades.file_id,
                trades.record_number
            from searches
            cross join
                lateral (
                    select {{ terms }} as terms, file_id, record_number
                    from {{ ref('fct_correspondent_trades') }}
                    where
                        {{ condition }}
                        and business_date >= searches.business_date
                        and business_date <= searches.business_date + {{ nscc_days_apart() }}
                        and (cusip = any(searches.cusips)) is not false
                    offset 0  -- noqa: AM09
                ) as trades
        {% endfor %}
    ) as candidates
    where file_id <> rejects_file_id and sound_terms in (select rejects.sound_terms from rejects)
    group by rejects_file_id, xref, sound_terms

),

in_turn as (

    select
        *,
        row_number() over (partition by file_id, xref, sound_terms order by record_number) as turn
    from rejects

)

select
    in_turn.business_date,
    {{ nscc_participant('in_turn.submitter_id') }} as participant_id,
    case in_turn.side when 'BUY' then in_turn.seller_id when 'SELL' then in_turn.buyer_id end
        as contra_id,
    in_turn.cusip,
    in_turn.xref,
    {{ nscc_is_amendment() }} as is_amendment,
    in_turn.side,
    in_turn.quantity,
    in_turn.trade_date,
    in_turn.settlement_amount,
    in_turn.settlement_date,
    in_turn.settlement_date is not null
    and not in_turn.fields @> '{settlement_date}' as is_date_sound,
    least(followed.mended_by_file_id, alike.mended_by_file_id) as mended_by_file_id,
    in_turn.file_id,
    in_turn.file_name,
    in_turn.record_number
from in_turn
-- Full, so that neither is a nested loop, however few rejects the planner expects.
full join (select * from followed where not is_sound) as followed
    on in_turn.file_id = followed.file_id and in_turn.record_number = followed.record_number
full join alike
    on
        in_turn.file_id = alike.rejects_file_id
        and coalesce(in_turn.xref, '') = coalesce(alike.xref, '')
        and in_turn.sound_terms = alike.sound_terms
        and in_turn.turn <= alike.record_count
where coalesce(in_turn.turn, 0) > 0
