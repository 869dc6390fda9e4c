{{ config(
    materialized='stable_table',
    meta=refreshed_from_date(['loanet-input', 'loanet-output'], follows=['int_loan_pairs']),
    indexes=[
        {'columns': ['break_id', 'business_date'], 'unique': true},
        {'columns': ['business_date']},
        {'columns': ['file_id']},
        {'columns': ['our_xref']},
    ],
) }}

with

files as materialized (

    select * from {{ ref('int_loanet_files') }}

),

breaks as (

    select
        business_date,
        participant_id,
        contra_id,
        cusip,
        direction,
        our_xref,
        break_type,
        differing_fields,
        {% for term in loan_terms() -%}
            our_{{ term }},
            their_{{ term }},
        {% endfor -%}
        their_file_id,
        their_file_name,
        their_record_number,
        zone,
        file_id,
        file_name,
        record_number
    from {{ ref('int_loan_pairs') }}
    where {{ is_stale() }}

    union all

    select
        business_date,
        participant_id,
        contra_id,
        cusip,
        direction,
        xref as our_xref,
        compare_result as break_type,
        '{}' as differing_fields,
        {% for term in loan_terms() -%}
            {{ term }} as our_{{ term }},
            null as their_{{ term }},
        {% endfor -%}
        null as their_file_id,
        null as their_file_name,
        null as their_record_number,
        zone,
        file_id,
        file_name,
        record_number
    from {{ ref('fct_loan_contracts') }}
    where compare_result = 'not_returned' and {{ is_stale() }}

),

described as (

    select
        *,
        case
            when our_xref is not null then {{ stable_id('participant_id', 'our_xref') }}
            else {{ stable_id(
                'participant_id', 'contra_id', 'cusip', 'direction', "break_type = 'they_know'",
                'coalesce(our_delivery_date, their_delivery_date)',
            ) }}
        end as break_key
    from breaks

),

identified as (

    select
        *,
        break_key || '-' || row_number() over (
            partition by business_date, break_key
            order by
                case when our_xref is null then coalesce(our_quantity, their_quantity) end,
                zone collate "C", file_name collate "C", record_number
        ) as break_id
    from described

),

sightings as (

    select
        break_id,
        business_date,
        file_id,
        business_date as opened_on,
        1 as age_days
    from identified
    {{ union_all_carried('fct_loan_breaks__carried') }}

),

-- A break was closed if its zone was compared again before it was next seen.
reopenings as (

    select
        sightings.*,
        lag(files.next_compare_date) over (
            partition by sightings.break_id order by sightings.business_date
        ) < sightings.business_date as is_reopened
    from sightings
    inner join files on sightings.file_id = files.file_id

),

spells as (

    select
        *,
        count(*) filter (where is_reopened) over (partition by break_id order by business_date)
            as spell
    from reopenings

),

ages as ({{ break_ages('spells') }}),

stale_ages as (

    select * from ages
    where {{ is_stale() }}

)

select
    business_date,
    break_id,
    participant_id,
    zone,
    contra_id,
    cusip,
    direction,
    our_xref,
    break_type,
    differing_fields,
    opened_on,
    age_days,
    case
        when break_type <> 'mismatch' then coalesce(our_amount, their_amount)
        when our_amount <> their_amount then abs(our_amount - their_amount)
        when our_quantity <> their_quantity
            then round(abs(our_quantity - their_quantity) * our_amount / nullif(our_quantity, 0), 2)
        when our_rebate_rate <> their_rebate_rate
            then round(
                {{ daily_rebate('our_amount', 'abs(our_rebate_rate - their_rebate_rate)') }}, 2
            )
    end as amount_at_stake,
    {% for term in loan_terms() -%}
        our_{{ term }},
        their_{{ term }},
    {% endfor -%}
    their_file_id,
    their_file_name,
    their_record_number,
    file_id,
    file_name,
    record_number
from identified
-- Full, so that it is never a nested loop, however few breaks the planner expects.
full join stale_ages using (break_id, business_date)
