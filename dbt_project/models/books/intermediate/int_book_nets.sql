{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(),
    indexes=[{'columns': ['file_id', 'record_number']}],
) }}

{# Rows with no reference are one trade's only if they are alike in all but sign. #}
{% set same_trade %}
    file_id, reference collate "C", service, participant_id, cusip, contra_id, settlement_date,
    side in ('REPO', 'REVR'),
    case when reference is null then concat_ws(' ', side, quantity, amount) end
{% endset %}

with

accepted as not materialized (

    select * from {{ ref('stg_book__rows') }}
    where not is_rejected and {{ is_stale() }}

),

-- With no side stated, the sign has given the direction, and reverses nothing.
with_both_signs as materialized (

    select * from accepted  -- noqa: AL04
    where is_side_stated and (file_id, side) in (
        select file_id, side from accepted
        where is_side_stated
        group by file_id, side
        having
            min(quantity_sign) * max(quantity_sign) < 0 or min(amount_sign) * max(amount_sign) < 0
    )

),

usual_quantities as materialized ({{ usual_signs('with_both_signs', 'quantity') }}),

of_usual_quantity as (

    select * from with_both_signs
    inner join usual_quantities using (file_id, side)
    where quantity_sign <> -usual_quantity_sign

),

usual_amounts as materialized ({{ usual_signs('of_usual_quantity', 'amount') }}),

directed as not materialized (

    select
        *,
        {{ direction('side') }} * case
            when not is_side_stated then 1
            when quantity_sign = -usual_quantity_sign or amount_sign = -usual_amount_sign then -1
            else 1
        end as way,
        coalesce(reference, '') collate "C" as any_reference
    from accepted
    left join usual_quantities using (file_id, side)
    left join usual_amounts using (file_id, side)

),

-- Nearly every reference has nothing to net, and is looked at no further.
to_net as materialized (

    select file_id, any_reference, true as is_to_net
    from directed
    group by file_id, any_reference
    having
        bool_or(is_cancelled or way <> {{ direction('side') }})
        or any_reference <> '' and min(way) <> max(way)

),

weighed as (

    select
        directed.*,
        sum(way * quantity) filter (where is_cancelled) over same_side as marked,
        sum(quantity) filter (where not is_cancelled and way > 0) over same_side as live_in,
        sum(quantity) filter (where not is_cancelled and way < 0) over same_side as live_out
    from directed
    -- PostgreSQL never runs a full join as a nested loop.
    full join to_net using (file_id, any_reference)
    where coalesce(is_to_net, false)
    window same_side as (partition by {{ same_trade }}, case when is_side_stated then side end)

),

-- Rows marked cancelled count only if, between them, they take back what other rows have booked.
counted as (

    select
        *,
        not is_cancelled
        or (marked < 0 and -marked <= live_in or marked > 0 and marked <= live_out) is true
            as counts
    from weighed

),

-- Rows that all go one way stay as they are.
gathered as (

    select
        *,
        case
            when counts and min(way) over same_trade <> max(way) over same_trade
                then min(record_number) over same_trade
            else record_number
        end as trade_number,
        sum(way * quantity) over (partition by {{ same_trade }}, counts, trade_date, start_date)
            as quantity_of_its_dates
    from counted
    window same_trade as (partition by {{ same_trade }}, counts)

),

netted as (

    select
        *,
        count(*) over whole as row_count,
        {% for term in added_book_terms() %}
            sum(way * {{ term }}) over whole as net_{{ term }},
        {% endfor %}
        sign(coalesce(nullif(sum(way * quantity) over whole, 0), sum(way * amount) over whole))
            as net_way
    from gathered
    window whole as (partition by file_id, trade_number)

),

-- The net stands in the row whose dates were not taken back: the rebooking.
placed as (

    select
        *,
        counts
        and (
            row_count = 1 or net_quantity <> 0 or abs(net_amount) > {{ tolerance('book_amount') }}
        )
        and row_number() over (
            partition by file_id, trade_number
            order by net_way * quantity_of_its_dates desc, net_way * way desc, record_number desc
        ) = 1 as stands
    from netted

)

select
    file_id,
    record_number,
    service,
    case when stands then row_count::int else 0 end as row_count,
    case
        when not stands then null
        when net_way = 0 then side
        when side in ('REPO', 'REVR') then case net_way when 1 then 'REVR' else 'REPO' end
        else case net_way when 1 then 'BUY' else 'SELL' end
    end as side,
    case when stands then trim_scale(abs(net_quantity)) end as quantity,
    case when stands then abs(net_amount) end as amount,
    case when stands then abs(net_start_amount) end as start_amount
from placed
where not stands or row_count > 1 or way <> {{ direction('side') }}
