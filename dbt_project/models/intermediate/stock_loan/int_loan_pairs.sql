{{ config(
    pre_hook='{{ create_pairing_function() }}',
    meta={'rebuilt_by': ['business_date']},
    indexes=[{'columns': ['business_date']}, {'columns': ['file_id']}],
) }}

with

{% call stale_keys() %} {{ changed_dates('loanet-output') }} {% endcall %}

unmatched as (

    select
        *,
        result = 'we_know' as is_ours,
        row_number() over (order by {{ record_order() }}) as place
    from {{ ref('stg_loanet__output') }}
    where result in ('we_know', 'they_know') and {{ is_stale() }}

),

grouped as (

    select
        *,
        min(place) over candidates as group_id,
        count(*) filter (where is_ours) over candidates
        * count(*) filter (where not is_ours) over candidates as possible_pairs
    from unmatched
    window candidates as (partition by business_date, participant_id, contra_id, cusip, direction)

),

contested_days as (

    select
        array_agg(place order by place) as places,
        array_agg(group_id order by place) as group_ids,
        array_agg(is_ours order by place) as sides,
        array_agg(coalesce(quantity, 0)::bigint order by place) as quantities,
        array_agg(
            array_to_string(array[{{ loan_terms() | join('::text, ') }}::text], '|', '')
            order by place
        ) as terms
    from grouped
    where possible_pairs > 1
    group by business_date

),

pairs as (

    select
        min(place) filter (where is_ours) as our_id,
        min(place) filter (where not is_ours) as their_id
    from grouped
    where possible_pairs = 1
    group by group_id

    union all

    select
        chosen.our_id,
        chosen.their_id
    from contested_days as batch
    cross join lateral intermediate.pair_loans(
        batch.places, batch.group_ids, batch.sides, batch.quantities, batch.terms
    ) as chosen

),

ours as (

    select * from unmatched
    where is_ours

),

theirs as (

    select * from unmatched
    where not is_ours

)

select
    {% for column in ['business_date', 'participant_id', 'contra_id', 'cusip', 'direction'] -%}
        coalesce(ours.{{ column }}, theirs.{{ column }}) as {{ column }},
    {% endfor -%}
    ours.xref as our_xref,
    case
        when ours.place is null then 'they_know'
        when theirs.place is null then 'we_know'
        else 'mismatch'
    end as break_type,
    array_remove(array[
        {% for term in loan_terms() | sort -%}
            case
                when pairs.our_id is not null and ours.{{ term }} is distinct from theirs.{{ term }}
                    then '{{ term }}'
            end{{ ',' if not loop.last }}
        {% endfor %}
    ], null) as differing_fields,
    {% for term in loan_terms() -%}
        ours.{{ term }} as our_{{ term }},
        theirs.{{ term }} as their_{{ term }},
    {% endfor -%}
    theirs.file_id as their_file_id,
    theirs.file_name as their_file_name,
    theirs.record_number as their_record_number,
    coalesce(ours.zone, theirs.zone) as zone,
    coalesce(ours.file_id, theirs.file_id) as file_id,
    coalesce(ours.file_name, theirs.file_name) as file_name,
    coalesce(ours.record_number, theirs.record_number) as record_number
from ours
full join pairs on ours.place = pairs.our_id
full join theirs on pairs.their_id = theirs.place
