{% set amounts = ['quantity', 'principal_amount', 'net_amount'] %}

{{ totals_that_differ(
    ref('stg_nscc__trades'), ref('fct_correspondent_trades'), by=['file_id'], of=amounts
) }}
union all
{{ totals_that_differ(ref('stg_nscc__utc'), ref('fct_nscc_trades'), by=['file_id'], of=amounts) }}
