{{ config(materialized='stable_table', meta=refreshed_whole(tracks=['business_date'])) }}

-- From the files, as one with no records counts too.
select distinct business_date from {{ ref('stg_ledger__loaded_files') }}
where
    format = 'cbrs-output'
    and business_date < (
        select max(business_date) from {{ ref('stg_ledger__loaded_files') }}
        where format = 'cbrs-output'
    )
