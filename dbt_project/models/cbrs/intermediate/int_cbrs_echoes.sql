{{ config(
    materialized='stable_table',
    meta=refreshed_by_key(['family'], follows=['int_cbrs_assets']),
    indexes=[
        {'columns': ['family']},
        {'columns': ['file_id', 'record_number']},
        {'columns': ['input_file_id', 'input_record_number']},
    ],
) }}

with

answered_families as (

    select distinct family from {{ ref('int_cbrs_assets') }}
    where origin = 'echo' and {{ is_stale() }}

),

ours as (

    select
        assets.*,
        unmasked.terms
    from answered_families
    cross join
        lateral (
            select * from {{ ref('int_cbrs_assets') }} as own
            where
                own.family = answered_families.family
                and own.origin not in ('contra', 'unreadable')
                and {{ cbrs_is_no_copy('own') }}
            offset 0  -- noqa: AM09
        ) as assets
    cross join lateral {{ cbrs_terms_of('assets') }} as unmasked

),

alike as (

    select * from {{ cbrs_paired('ours', 'terms') }} as records

),

-- One family's echoes leave out the same terms, so that no two of them claim one input record.
left_over as (

    select
        *,
        bit_or(marks) over (partition by family) as family_marks
    from alike
    where not is_paired and (marks > 0 or not is_echo)

),

alike_but_for_marks as (

    select * from {{ cbrs_paired(
        '(select * from left_over where family_marks > 0) as marked',
        '(family::text || ' ~ cbrs_unmarked_terms('family_marks') ~ ')',
    ) }} as records

)

select {{ cbrs_echo_columns() }} from alike
where is_echo and is_paired
union all
select {{ cbrs_echo_columns() }} from alike_but_for_marks
where is_echo and is_paired
