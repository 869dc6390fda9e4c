{{ config(materialized='stale_keys') }}

with pairs as (
    select file_id, earlier_file_id from ({{ nscc_file_pairs() }}) as loaded
    union
    select file_id, earlier_file_id from {{ stored('int_nscc_repeats') }}
)

select file_id from pairs
where array[file_id, earlier_file_id] && array(
    select file_id from {{ source('ledger', 'changed_files') }}
    {% for parent in [
        'fct_correspondent_trades', 'fct_nscc_trades', 'int_nscc_overlaps', 'int_nscc_street_links',
    ] %}
        union
        select file_id from {{ changes(ref(parent)) }}
    {% endfor %}
)
