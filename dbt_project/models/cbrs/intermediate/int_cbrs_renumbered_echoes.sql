{{ config(
    materialized='stable_table',
    meta=refreshed_whole(tracks=['family', 'input_family']),
    indexes=[
        {'columns': ['file_id', 'record_number']},
        {'columns': ['input_file_id', 'input_record_number']},
    ],
) }}

{% set days_apart = 7 %}

with

echoes as (

    select assets.* from {{ ref('int_cbrs_assets') }} as assets
    where {{ cbrs_has_marked_number() }} and not exists (
        select 1 from {{ ref('int_cbrs_echoes') }} as paired
        where paired.file_id = assets.file_id and paired.record_number = assets.record_number
        offset 0  -- noqa: AM09
    ) and assets.origin = 'echo' and {{ cbrs_is_no_copy('assets') }}

),

searches as (

    select distinct
        days.marks,
        files.file_id
    from (select distinct marks, business_date from echoes) as days
    inner join {{ ref('stg_ledger__loaded_files') }} as files
        on abs(files.business_date - days.business_date) <= {{ days_apart }}
    where files.format = 'cbrs-asset'

),

unanswered as (

    select
        inputs.*,
        searches.marks as sought_marks
    from searches
    cross join
        lateral (
            select assets.* from {{ ref('int_cbrs_assets') }} as assets
            where
                assets.file_id = searches.file_id
                and not exists (
                    select 1 from {{ ref('int_cbrs_echoes') }} as paired
                    where
                        paired.input_file_id = assets.file_id
                        and paired.input_record_number = assets.record_number
                    offset 0  -- noqa: AM09
                )
            offset 0  -- noqa: AM09
        ) as inputs

),

candidates as (

    select
        records.*,
        unmasked.terms
    from (
        select *, marks as sought_marks from echoes
        union all
        select * from unanswered
    ) as records
    cross join lateral {{ cbrs_terms_of('records') }} as unmasked

)

select distinct on (input_file_id, input_record_number) {{ cbrs_echo_columns() }}
from {{ cbrs_paired('candidates', cbrs_unmarked_terms('sought_marks')) }} as records
where is_echo and is_paired
order by input_file_id, input_record_number, marks, {{ record_order() }}
