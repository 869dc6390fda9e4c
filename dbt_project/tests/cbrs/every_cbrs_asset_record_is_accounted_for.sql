with

staged as (select file_id, 1 as records from {{ ref('stg_cbrs__assets') }}),

assets as (select file_id, 1 as records from {{ ref('int_cbrs_assets') }})

{{ totals_that_differ('staged', 'assets', by=['file_id'], of=['records']) }}
