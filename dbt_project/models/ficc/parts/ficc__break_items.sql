{% set most_named = 10 %}

with

registered as (
    select action_item_id, state from {{ source('ledger', 'items') }}
    where kind in ('gcf_break', 'gsd_break')
),

-- A break that a person has closed stays an item of its own, and so stays closed.
breaks as (
    select
        *,
        {{ stable_id('kind', 'participant_id', 'reference', 'opened_on', "'day'") }} as day_id,
        opened_on < {{ latest_business_date() }}
        and action_item_id not in (
            select registered.action_item_id from registered
            where registered.state = 'closed'
        ) as may_merge
    from {{ ref('ficc__breaks') }}
),

-- A past day's breaks are one item for each participant and check, which lasts while any does.
grouped as (
    select
        *,
        case
            when
                may_merge and (
                    count(*) over (partition by day_id, may_merge) > 1
                    or day_id in (select registered.action_item_id from registered)
                )
                then day_id
        end as merged_into
    from breaks
),

items as (
    select
        action_item_id,
        service,
        kind,
        participant_id,
        cusip,
        reference,
        amount_at_stake,
        opened_on,
        what_to_do,
        file_id,
        file_name,
        record_number,
        merged_into
    from grouped

    union all

    select
        merged_into as action_item_id,
        service,
        kind,
        participant_id,
        null as cusip,
        reference,
        sum(amount_at_stake) as amount_at_stake,
        opened_on,
        format(
            'This check broke %s on %s%s%s. Look for a missing file or rejected record, '
            || 'then ask FICC.',
            case count(*) when 1 then 'once' else count(*) || ' times' end,
            to_char(opened_on, 'YYYY-MM-DD'),
            ': ' || string_agg(
                cusip || ' by ' || {{ with_commas('amount_at_stake') }}, '; ' order by place
            ) filter (where place <= {{ most_named }}),
            case when count(*) > {{ most_named }} then '; and smaller ones' end
        ) as what_to_do,
        min(file_id) filter (where place = 1) as file_id,
        min(file_name) filter (where place = 1) as file_name,
        min(record_number) filter (where place = 1) as record_number,
        null as merged_into
    from (
        select
            *,
            row_number() over (
                partition by merged_into order by amount_at_stake desc, action_item_id asc
            ) as place
        from grouped
        where merged_into is not null
    ) as members
    group by merged_into, service, kind, participant_id, reference, opened_on
)

select
    *,
    null::text as contra_id,
    null::int as age_days,
    null::date as deadline,
    {{ is_over_a_month_old('opened_on') }} as is_old
from items
