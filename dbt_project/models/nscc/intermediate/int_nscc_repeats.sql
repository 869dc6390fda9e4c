{{ config(
    materialized='stable_table',
    meta=refreshed_by_file(follows=['int_nscc_repeats__stale']),
    indexes=[{'columns': ['file_id']}],
) }}

with

pairs as (

    select * from ({{ nscc_file_pairs() }}) as all_pairs
    where {{ is_stale() }}

),

-- A correction that its own copy replaces counts once, and so does a trade that was reversed.
counted as (

    select file_id, record_number, participant_id, settlement_date, is_accepted
    from {{ ref('nscc__trades') }}
    where
        file_id = any(array(select unnest(array[pairs.file_id, earlier_file_id]) from pairs))
        and status <> 'reversed'
        and (status, record_kind) is distinct from ('superseded', 'correction')

),

records as materialized (

    select * from ({{ nscc_records_in_turn('pairs') }}) as all_records
    full join counted using (file_id, record_number)
    full join (
        select file_id, record_number, true as is_overlap from {{ ref('int_nscc_overlaps') }}
        where
            business_date in (select pairs.business_date from pairs where pairs.format = 'nscc-cts')
    ) as overlapping using (file_id, record_number)
    where case when format = 'nscc-cts' then is_overlap is null else is_accepted is not null end

),

shared as (

    select
        array_agg(file_id) as file_ids,
        array_agg(file_id) filter (where format = 'nscc-utc' or not is_accepted)
            as unsettled_file_ids,
        participant_id,
        settlement_date
    from records
    group by digest, turn, participant_id, settlement_date
    having count(*) > 1

),

tallied as (

    select file_ids, unsettled_file_ids, participant_id, settlement_date, count(*) as record_count
    from shared
    group by file_ids, unsettled_file_ids, participant_id, settlement_date

)

select
    pairs.file_id,
    pairs.earlier_file_id,
    tallied.participant_id,
    tallied.settlement_date,
    sum(tallied.record_count)::integer as record_count,
    bool_or(array[pairs.file_id, pairs.earlier_file_id] && tallied.unsettled_file_ids) is true
        as is_unsettled
from pairs
inner join tallied on array[pairs.file_id, pairs.earlier_file_id] <@ tallied.file_ids
group by pairs.file_id, pairs.earlier_file_id, tallied.participant_id, tallied.settlement_date
