{{ config(materialized='stable_table', meta=refreshed_whole()) }}

with

files as materialized (

    select
        format,
        business_date,
        file_id,
        {% for name, frame in [
            ('before', '7 preceding and 1 preceding'), ('after', '1 following and 7 following'),
        ] %}
            bool_or(format = 'nscc-utc') over (
                order by business_date - date '2000-01-01' range between {{ frame }}
            ) is true as has_output_{{ name }},
        {% endfor %}
        bool_or(format = 'nscc-utc') over same_day as has_output,
        bool_or(format = 'nscc-cts') over same_day as has_summary
    from {{ ref('stg_ledger__loaded_files') }}
    where starts_with(format, 'nscc-') and isfinite(business_date)
    window same_day as (partition by business_date)

),

-- Two of three show that a day's output is overdue: output before it, output after it, its summary.
silent as materialized (

    select * from files
    where
        not has_output
        and has_output_before::int + has_output_after::int + has_summary::int >= 2

),

dates as (

    select silent.business_date, unanswered.*
    from (select distinct business_date from silent) as silent
    cross join
        lateral (
            select distinct
                {{ nscc_participant('submitter_id') }} as participant_id,
                settlement_date
            from {{ ref('fct_correspondent_trades') }}
            where business_date = silent.business_date and house_status is null and is_counted
        ) as unanswered
    union
    select business_date, participant_id, settlement_date from {{ ref('int_nscc_totals') }}
    where is_reported and business_date = any(array(select silent.business_date from silent))

)

select distinct
    dates.business_date,
    dates.participant_id,
    unnest(array[dates.settlement_date, {{ settlement_day('dates.business_date', 1, "'NSCC'") }}])
        as settlement_date
from dates
