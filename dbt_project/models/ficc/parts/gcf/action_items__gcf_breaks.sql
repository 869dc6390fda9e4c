with

breaks as (
    select * from {{ ref('fct_gcf_reconciliation') }}
    where is_break and business_date >= {{ latest_business_date() }} - {{ days_listed() }}
),

differences as (
    select
        'GCF' as service,
        'gcf_break' as kind,
        participant_id,
        null as contra_id,
        cusip,
        check_name as reference,
        abs(difference) as amount_at_stake,
        business_date as opened_on,
        null::date as deadline,
        'The ' || {{ check_title() }} || ' check gives ' || {{ with_commas('computed') }}
        || ' where FICC reports ' || {{ with_commas('reported') }}
        || '. Look for a missing file or rejected record, then ask FICC.' as what_to_do,
        file_id,
        file_name,
        record_number,
        concat_ws(' ', to_char(business_date, 'YYYYMMDD'), cusip) as occurrence
    from breaks
    where not is_sign_reversed
),

-- One cause, so one item for all days and CUSIPs. It shows the latest day.
reversed_signs as (
    select distinct on (participant_id)
        'GCF' as service,
        'gcf_break' as kind,
        participant_id,
        null as contra_id,
        null as cusip,
        'gcf_long_side' as reference,
        sum(abs(difference)) over (partition by participant_id, business_date) as amount_at_stake,
        min(business_date) over (partition by participant_id) as opened_on,
        null::date as deadline,
        'Every position that FICC reports for ' || to_char(business_date, 'YYYY-MM-DD')
        || ' is the negative of the computed one. If that is so every day, FICC counts the other '
        || 'side as long: switch the setting gcf_long_side between "REVR" and "REPO".'
            as what_to_do,
        file_id,
        file_name,
        record_number,
        '' as occurrence
    from breaks
    where is_sign_reversed
    order by participant_id asc, business_date desc, record_number asc
)

select * from differences
union all
select * from reversed_signs
