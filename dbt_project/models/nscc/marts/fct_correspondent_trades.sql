{% set is_amendment = nscc_is_amendment() %}

{{ config(
    materialized='stable_table',
    meta=refreshed_by_record(
        records='stg_nscc__trades',
        portioned_by='xref',
        follows=['fct_correspondent_trades__stale'],
        tracks=[
            'file_id', 'business_date', 'trade_date', 'ended_by_file_id', 'is_counted',
            'is_restated',
        ],
    ),
    indexes=[
        any_case_index('xref'),
        {'columns': ['file_id', 'record_number'], 'unique': true},
        {'columns': ['xref', 'trade_date'], 'where': 'xref is not null'},
        {'columns': ['business_date']},
        {'columns': ['settlement_date', 'business_date']},
        {'columns': ['business_date'], 'where': is_amendment},
        {'columns': ['business_date'], 'where': 'is_unmatched'},
        {'columns': ['file_id'], 'where': 'is_unswapped'},
        {'columns': ['ended_by_file_id'], 'where': 'ended_by_file_id is not null'},
        {'columns': ['business_date'], 'where': 'settlement_amount is null'},
        {'columns': ['business_date'], 'where': "house_status <> 'accepted'"},
        {'columns': ['house_settlement_date'], 'where': 'is_restated'},
        {'columns': ['business_date'], 'where': 'differing_terms is not null'},
    ],
) }}

with

-- The joins below are full, though every row on their right has a match, because PostgreSQL never
-- runs a full join as a nested loop. It cannot tell a new file of a million rows from one of ten.
records as not materialized (

    select
        business_date, submitter_id, xref, record_kind, side, buyer_id, seller_id,
        buy_introducing_broker, sell_introducing_broker, cusip, stock_or_bond, is_when_issued,
        quantity, price, principal_amount, net_amount, commission, state_tax, regulatory_fee,
        accrued_interest, trade_date, trade_time, settlement_date, settlement_type, market,
        undecodable, file_id, file_name, sha256, record_number
    from ({{ rows_to_build(ref('stg_nscc__trades')) }}) as staged

),

last_words as (
    {{ nscc_last_words() }}
),

unread as materialized (

    select * from {{ ref('int_nscc_unread_records') }}
    where record_type = 'UTC' and not is_mended and coalesce(market, '100') = '100'

),

-- The records of ours that those may answer: by control number, else by CUSIP, else any.
unread_answers as materialized (

    select distinct
        coalesce(client_order_id, cusip, '') as mark,
        coalesce(participant_id, '') as participant_id,
        business_date - generate_series(
            0, greatest(least(business_date - trade_date, {{ nscc_days_apart() }}), 0)
        ) as business_date
    from unread
    where not is_garbled

),

{% set house_status %}
    coalesce(outcome, case
        when
            business_date in (
                select days.business_date from {{ ref('int_nscc_days') }} as days
                where days.is_complete
            )
            and business_date not in (select unread.business_date from unread where is_garbled)
            and not {{ may_be_answered_unreadably("coalesce(xref, cusip, '')") }}
            and not {{ may_be_answered_unreadably("coalesce(xref, '')") }}
            then 'not_returned'
    end)
{% endset %}

-- Few control numbers are amended or sent again, so few are sorted.
tangled as materialized (

    select
        xref,
        true as is_tangled
    from (
        select xref from records
        where {{ is_amendment }}
        union
        select client_order_id from {{ ref('fct_nscc_trades') }}
        where {{ is_amendment }} and {{ is_unclaimed_trade() }}
        union
        select mark from unread_answers
        union
        select xref from records
        where exists (select 1 from last_words)
        group by xref
        having count(*) > 1
    ) as control_numbers
    where xref is not null

),

-- The planner takes this condition to keep few rows, and so hashes what comes of them.
of_tangled as materialized (

    select * from records
    full join tangled using (xref)
    where num_nulls(is_tangled, file_id, submitter_id) = 0

),

histories as materialized (

    select
        {{ nscc_control_number_family('submitter_id', 'xref') }} as family,
        row(
            replace(record_kind, 'as_of', 'original'), side, buyer_id, seller_id, cusip, quantity,
            price, settlement_amount, trade_date, settlement_date
        )::text collate "C" as terms,
        coalesce(house_status, 'accepted') = 'accepted' as may_count,
        house_status is null
        and {{ may_be_answered_unreadably('xref') }} as is_answer_unread,
        xref,
        record_kind,
        house_status,
        buyer_id,
        seller_id,
        business_date,
        file_id,
        file_name,
        sha256,
        record_number
    from (
        select
            *,
            {{ house_status }} as house_status,
            {{ nscc_settlement_amount() }} as settlement_amount
        from of_tangled
        full join last_words using (file_id, record_number)
        where coalesce(is_tangled, false)
    ) as judged

),

copies as materialized (
    {{ nscc_copies('histories') }}
),

-- A record that does not count acts on nothing, and nothing acts on it.
acting as (

    select
        family, xref, true as is_ours, record_kind, buyer_id, seller_id, business_date, file_id,
        file_name, sha256, record_number
    from copies
    where may_count and not is_copy
    union all
    {{ nscc_unclaimed_on('select distinct xref from copies') }}

),

outcomes as (

    {% set links = [
        'status', 'finds_live_record', 'is_unswapped', 'ended_on', 'ended_by_file_id',
        'ended_by_file_name', 'ended_by_record_number',
    ] %}
    select file_id, record_number, false as is_copy, {{ links | join(', ') }}
    from ({{ nscc_amend('acting') }}) as amended
    where is_ours
    union all
    select file_id, record_number, is_copy{{ ', null' * links | length }} from copies
    where is_copy

),

settled as (

    select
        *,
        coalesce(house_status, 'accepted') = 'accepted' and is_copy is not true as is_counted,
        coalesce(house_amount, case when house_quantity = quantity then settlement_amount end)
            as counted_amount,
        case when house_status = 'accepted' then {{ nscc_participant(correspondent_contra()) }} end
            as contra_id
    from (
        select
            *,
            {{ house_status }} as house_status,
            {{ nscc_settlement_amount() }} as settlement_amount
        from records
        full join last_words using (file_id, record_number)
        full join outcomes using (file_id, record_number)
        offset 0  -- noqa: AM09
    ) as judged

)

select
    business_date,
    submitter_id,
    xref,
    coalesce(status, case record_kind when 'reversal' then 'reversal' else 'live' end) as status,
    record_kind,
    {{ is_amendment }} and is_counted and finds_live_record is not true as is_unmatched,
    coalesce(is_unswapped, false) as is_unswapped,
    house_status,
    reason as house_reason,
    side,
    buyer_id,
    seller_id,
    buy_introducing_broker,
    sell_introducing_broker,
    cusip,
    stock_or_bond,
    is_when_issued,
    quantity,
    price,
    settlement_amount,
    principal_amount,
    net_amount,
    commission,
    state_tax,
    regulatory_fee,
    accrued_interest,
    trade_date,
    trade_time,
    settlement_date,
    settlement_type,
    market,
    ended_on,
    ended_by_file_id,
    ended_by_file_name,
    ended_by_record_number,
    file_id,
    file_name,
    record_number,
    is_counted,
    is_copy is true as is_copy,
    house_quantity,
    counted_amount as house_amount,
    house_settlement_date,
    house_contra_id,
    coalesce(outcome = 'accepted' and (
        (house_quantity, house_settlement_date, coalesce(house_contra_id, contra_id))
        <> (quantity, settlement_date, contra_id)
        or coalesce(counted_amount, -1) <> coalesce(settlement_amount, -1)
        or num_nulls(quantity, settlement_date) > 0
    ), false) as is_restated,
    -- Money that we worked out from the price is no term that we stated.
    case
        when outcome = 'accepted'
            then nullif(array_remove(array[
                case when house_quantity <> quantity then 'quantity' end,
                case when house_price <> price and price > 0 then 'price' end,
                case
                    when net_amount > 0 then case when house_amount <> net_amount then 'amount' end
                    when principal_amount > 0 and house_principal <> principal_amount then 'amount'
                end,
                case when house_settlement_date <> settlement_date then 'settlement_date' end,
                case when house_contra_id <> contra_id then 'contra_id' end
            ], null), '{}')
    end as differing_terms
from settled
