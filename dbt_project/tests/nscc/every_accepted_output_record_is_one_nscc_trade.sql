with

accepted as ({{ accepted_by_file('nscc-utc') }}),

trades as (select file_id, 1 as records from {{ ref('fct_nscc_trades') }})

{{ totals_that_differ('accepted', 'trades', by=['file_id'], of=['records']) }}
