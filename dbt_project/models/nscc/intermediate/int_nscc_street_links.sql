{% set is_amendment = nscc_is_amendment() %}
{% set no_date = "date '-infinity'" %}

{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(
        ['control_number', 'trade_date'],
        follows=['int_nscc_street_links__stale'],
        tracks=['file_id', 'ended_by_file_id'],
    ),
    indexes=[
        {'columns': ['file_id', 'record_number'], 'unique': true},
        {'columns': ['control_number', 'trade_date']},
        {'columns': ['ended_by_file_id']},
        {'columns': ['file_id'], 'where': 'is_unmatched'},
    ],
) }}

-- A key is a control number with no date, or a trade date with no control number.

with

amended_control_numbers as (

    select control_number as xref from (
        select xref as control_number from {{ ref('fct_correspondent_trades') }}
        where {{ is_amendment }}
    ) as ours
    where control_number is not null and {{ is_in_a_stale_key('control_number') }}
    union
    select client_order_id from (
        select *, coalesce(client_order_id, '') as control_number from {{ ref('fct_nscc_trades') }}
        where {{ is_amendment }} and {{ is_unclaimed_trade() }}
    ) as theirs
    where {{ is_in_a_stale_key('control_number') }}

),

unclaimed as materialized (
    {{ nscc_unclaimed_on('select xref from amended_control_numbers') }}
),

by_control_number as (

    select *, {{ no_date }} as trade_date from unclaimed
    union all
    select
        {{ nscc_control_number_family('ours.submitter_id', 'ours.xref') }} as family,
        ours.xref,
        true as is_ours,
        ours.record_kind,
        ours.buyer_id,
        ours.seller_id,
        ours.business_date,
        ours.file_id,
        ours.file_name,
        files.sha256,
        ours.record_number,
        {{ no_date }} as trade_date
    from (select distinct xref from unclaimed) as keys
    cross join
        lateral (
            select * from {{ ref('fct_correspondent_trades') }}
            where xref = keys.xref and is_counted
            offset 0  -- noqa: AM09
        ) as ours
    inner join {{ ref('stg_ledger__loaded_files') }} as files on ours.file_id = files.file_id

),

-- A correction may name an earlier correction. Its family goes by the id that they lead back to.
traced as (

    with recursive trails as (
        select
            file_id,
            record_number,
            participant_id,
            market,
            trade_date,
            array[coalesce(original_execution_id, execution_id)] as ids
        from {{ ref('fct_nscc_trades') }}
        where
            {{ is_street_trade() }}
            and {{ is_amendment }}
            and ({{ is_unclaimed_trade() }}) is not true
            and {{ is_in_a_stale_key('trade_date') }}
        union all
        select
            trails.file_id,
            trails.record_number,
            trails.participant_id,
            trails.market,
            trails.trade_date,
            named.original_execution_id || trails.ids as ids
        from trails
        cross join
            lateral (
                select original_execution_id from {{ ref('fct_nscc_trades') }}
                where
                    execution_id = trails.ids[1]
                    and (participant_id, market, trade_date)
                    = (trails.participant_id, trails.market, trails.trade_date)
                    and {{ is_street_trade() }}
                    and record_kind = 'correction'
                    and original_execution_id <> all(trails.ids)
                order by original_execution_id collate "C"
                limit 1
            ) as named
    )

    select distinct on (file_id, record_number)
        file_id,
        record_number,
        participant_id,
        market,
        trade_date,
        ids,
        ids[1] as first_id
    from trails
    order by file_id asc, record_number asc, cardinality(ids) desc

),

named_trades as (

    select traced.first_id, traced.ids, trades.*
    from traced
    inner join {{ ref('fct_nscc_trades') }} as trades using (file_id, record_number)
    union all
    select roots.first_id, '{}' as ids, trades.*
    from (select distinct participant_id, market, trade_date, first_id from traced) as roots
    cross join
        lateral (
            select * from {{ ref('fct_nscc_trades') }}
            where
                execution_id = roots.first_id
                and (participant_id, market, trade_date)
                = (roots.participant_id, roots.market, roots.trade_date)
                and {{ is_street_trade() }}
                and ({{ is_unclaimed_trade() }} or {{ is_amendment }}) is not true
            offset 0  -- noqa: AM09
        ) as trades

),

of_the_street as (

    select
        -- One that names nothing is a family by itself.
        row(
            trades.participant_id, trades.market, trades.trade_date, trades.first_id,
            case when trades.first_id is null then row(trades.file_id, trades.record_number) end
        )::text collate "C" as family,
        trades.execution_id,
        trades.ids,
        trades.record_kind,
        trades.business_date,
        trades.file_id,
        trades.file_name,
        files.sha256,
        trades.record_number,
        trades.trade_date
    from named_trades as trades
    inner join {{ ref('stg_ledger__loaded_files') }} as files on trades.file_id = files.file_id
    where trades.trade_date is not null

),

as_filed as (

    select
        *,
        row_number() over (
            partition by family order by {{ order_on_key(nscc_stage()) }}
        ) as place
    from of_the_street

),

families as (

    select *, null::bigint[] as turn from by_control_number
    union all
    select
        family,
        '' as xref,
        false as is_ours,
        record_kind,
        null as buyer_id,
        null as seller_id,
        business_date,
        file_id,
        file_name,
        sha256,
        record_number,
        trade_date,
        -- An amendment waits for the records that it names, wherever the files have them.
        array[
            greatest(place, (
                select max(places[array_position(execution_ids, named.id)])
                from unnest(ids) as named (id)
            )),
            cardinality(ids),
            place
        ] as turn
    from (
        select
            *,
            array_agg(execution_id) over originals_first as execution_ids,
            array_agg(place) over originals_first as places
        from as_filed
        window originals_first as (
            partition by family order by {{ is_amendment }}, place
            rows between unbounded preceding and unbounded following
        )
    ) as placed

)

select
    xref as control_number,
    trade_date,
    status,
    {{ is_amendment }} and not finds_live_record as is_unmatched,
    ended_on,
    ended_by_file_id,
    ended_by_record_number,
    file_ids,
    file_id,
    record_number
from ({{ nscc_amend('families', first_by='turn') }}) as amended
inner join (
    select family, array_agg(distinct file_id) as file_ids from families group by family
) as files using (family)
where not is_ours
