{% set finding %}
    format(
        '%s check gives %s where FICC reports %s. Look for a missing file or rejected record, '
        || 'then ask FICC.',
        {{ check_title() }}, {{ with_commas('computed') }}, {{ with_commas('reported') }}
    )
{% endset %}

with

gcf as (
    select * from {{ ref('fct_gcf_reconciliation') }}
    where is_break and business_date >= {{ causes_since() }}
),

-- One cause, so one item for all days and CUSIPs. It shows the latest day.
reversed_signs as (
    select distinct on (participant_id)
        *,
        sum(abs(difference)) over (partition by participant_id, business_date) as amount,
        min(business_date) over (partition by participant_id, business_date < {{ listed_since() }})
            as first_date
    from gcf
    where is_sign_reversed
    order by participant_id asc, business_date desc, record_number asc
)

select
    {{ stable_id(
        "'GSD'", "'gsd_break'", 'participant_id',
        "array[to_char(business_date, 'YYYYMMDD'), cycle, check_name, cusip]",
    ) }} as action_item_id,
    'GSD' as service,
    'gsd_break' as kind,
    participant_id,
    cusip,
    check_name as reference,
    abs(difference) as amount_at_stake,
    business_date as opened_on,
    'The ' || replace(cycle, '_', '-') || ' ' || {{ finding }} as what_to_do,
    file_id,
    file_name,
    record_number
from {{ ref('fct_gsd_reconciliation') }}
where is_break and business_date >= {{ causes_since() }}

union all

select
    {{ stable_id(
        "'GCF'", "'gcf_break'", 'participant_id', 'check_name',
        "concat_ws(' ', to_char(business_date, 'YYYYMMDD'), cusip)",
    ) }} as action_item_id,
    'GCF' as service,
    'gcf_break' as kind,
    participant_id,
    cusip,
    check_name as reference,
    abs(difference) as amount_at_stake,
    business_date as opened_on,
    'The ' || {{ finding }} as what_to_do,
    file_id,
    file_name,
    record_number
from gcf
where not is_sign_reversed

union all

select
    {{ stable_id("'GCF'", "'gcf_break'", 'participant_id', "'gcf_long_side'", "''") }}
        as action_item_id,
    'GCF' as service,
    'gcf_break' as kind,
    participant_id,
    null as cusip,
    'gcf_long_side' as reference,
    amount as amount_at_stake,
    first_date as opened_on,
    'Every position that FICC reports for ' || to_char(business_date, 'YYYY-MM-DD')
    || ' is the negative of the computed one. If that is so every day, FICC counts the other '
    || 'side as long: switch the setting gcf_long_side between "REVR" and "REPO".' as what_to_do,
    file_id,
    file_name,
    record_number
from reversed_signs
