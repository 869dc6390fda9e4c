{{ config(materialized='stable_table', meta=refreshed_whole(tracks=['business_date'])) }}

-- An output file with no records counts too, so any file of that format rebuilds this.
-- depends_on: {{ source('cbrs_output', 'AO') }}
select distinct business_date from {{ ref('stg_ledger__loaded_files') }}
where
    format = 'cbrs-output'
    and business_date < (
        select max(business_date) from {{ ref('stg_ledger__loaded_files') }}
        where format = 'cbrs-output'
    )
