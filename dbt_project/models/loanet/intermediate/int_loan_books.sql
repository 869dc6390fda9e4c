{% set most_days_carried = 5 %}

with

books as (

    select
        participant_id,
        zone,
        business_date,
        lead(business_date) over (partition by participant_id, zone order by business_date)
            as next_date
    from {{ ref('int_loanet_files') }}
    group by participant_id, zone, business_date

)

select
    participant_id,
    zone,
    business_date,
    case
        when next_date is null then {{ settlement_day('business_date', 1, "'Loanet'") }}
        else least(
            next_date, {{ settlement_day('business_date', most_days_carried + 1, "'Loanet'") }}
        )
    end as stands_until
from books
