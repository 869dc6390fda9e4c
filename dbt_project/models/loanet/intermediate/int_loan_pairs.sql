{% set of_record = [
    'business_date', 'participant_id', 'zone', 'xref', 'file_id', 'file_name', 'sha256',
    'record_number',
] %}
{% set of_contract = ['contra_id', 'cusip', 'direction'] + loan_terms() %}

{{ config(
    materialized='stable_table',
    pre_hook='{{ create_pairing_function() }}',
    meta=refreshed_by_key(
        ['business_date', 'group_key'],
        follows=['int_loan_pairs__stale'],
        tracks=['business_date'],
    ),
    indexes=[
        {'columns': ['business_date']},
        {'columns': ['file_id']},
    ],
) }}

with

returned as not materialized (

    select * from {{ ref('stg_loanet__output') }}
    where {{ is_in_a_stale_key('business_date') }}

),

-- Our records, sent and returned, of the few days on which a W was rejected. A reference is unique
-- only within a file, so records leave their zone only if it lacks one of the two.
our_records as (

    select
        *,
        case
            when bool_or(result is null) over same_zone and count(result) over same_zone > 0
                then zone
        end as own_zone
    from (
        select *, null as result from {{ ref('stg_loanet__input') }}
        union all
        select * from returned
        where result <> 'they_know'
    ) as records
    where
        xref is not null
        and business_date = any(array(
            select distinct business_date from returned
            where result = 'we_know_rejected'
        ))
    window same_zone as (partition by business_date, participant_id, xref, zone)

),

-- A rejected W sorts last, so it follows the input only if nothing readable came back. It keeps its
-- place in the output, and takes the input's terms.
stand_ins as (

    select
        {{ of_record | join(', ') }},
        {% for column in of_contract -%}
            lag({{ column }}) over same_reference as {{ column }},
        {% endfor -%}
        lag(file_id) over same_reference as stand_in_file_id,
        result = 'we_know_rejected' and lag(result is null) over same_reference as is_ours
    from our_records
    window same_reference as (
        partition by business_date, participant_id, xref, own_zone
        order by result nulls first, {{ record_order() }}
    )

),

unmatched as (

    select
        *,
        {{ loan_group_key() }} as group_key,
        row_number() over (order by {{ record_order() }}) as place
    from (
        select
            {{ (of_record + of_contract) | join(', ') }},
            null as stand_in_file_id,
            result = 'we_know' as is_ours
        from returned
        where result in ('we_know', 'they_know')

        union all

        select * from stand_ins
        where is_ours
    ) as records
    where {{ is_stale('business_date', loan_group_key()) }}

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
    coalesce(ours.group_key, theirs.group_key) as group_key,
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
    ours.stand_in_file_id,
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
