{% set days_as_news = 7 %}
{% set listing = 'clearday sql "select * from marts.fct_gcf_reconciliation where ' %}

with

breaks as (
    select distinct on (business_date, participant_id)
        business_date,
        participant_id,
        to_char(business_date, 'YYYY-MM-DD') as day,
        reported,
        computed,
        concat_ws(' of ', check_title, cusip) as what,
        count(*) over (partition by business_date, participant_id) as break_count
    from {{ ref('fct_ficc_checks') }}
    where service = 'GCF' and result = 'break' and not is_sign_reversed
    order by
        business_date asc, participant_id asc, abs(reported - computed) desc,
        check_title asc, cusip asc
),

reversed_signs as (
    select distinct on (participant_id)
        participant_id,
        business_date,
        sum(abs(difference)) as amount
    from {{ ref('fct_gcf_reconciliation') }}
    where is_sign_reversed
    group by participant_id, business_date
    order by participant_id asc, business_date desc
),

-- A day's items by their participant and day, and that of the signs by its participant.
items as (
    select
        participant_id || ' '
        || case reference
            when 'gcf_long_side' then reference else to_char(opened_on, 'YYYY-MM-DD')
        end as cause,
        array_agg(action_item_id order by amount_at_stake desc, action_item_id asc) as ids
    from {{ source('ledger', 'items') }}
    where kind = 'gcf_break'
    group by cause
),

causes as (
    select
        business_date,
        participant_id || ' ' || day as cause,
        format('GCF does not reconcile for %s on %s', participant_id, day) as title,
        format(
            '%s. The largest is %s: reported %s, computed %s.',
            {{ counted('break_count', 'break') }},
            what,
            {{ spelt_dollars('reported') }},
            {{ spelt_dollars('computed') }}
        ) as detail,
        format('{{ listing }}is_break and business_date = %L"', day) as command,
        abs(reported - computed) as amount
    from breaks

    union all

    select
        business_date,
        participant_id || ' gcf_long_side' as cause,
        format('GCF positions of %s have the opposite sign', participant_id) as title,
        'Every position that FICC reports for ' || to_char(business_date, 'YYYY-MM-DD')
        || ' is the negative of the computed one. If that is so every day, change the setting '
        || 'gcf_long_side.' as detail,
        '{{ listing }}is_sign_reversed"' as command,
        amount
    from reversed_signs
)

select
    'gcf_break' as kind,
    'GCF reconciliation breaks' as plural,
    causes.cause,
    causes.title,
    causes.detail,
    causes.command,
    causes.amount,
    causes.business_date + {{ days_as_news }} > (
        select max(latest.business_date) from {{ ref('fct_gcf_reconciliation') }} as latest
    ) as is_recent,
    items.ids as action_item_ids
from causes
left join items using (cause)
