{{ config(materialized='stale_keys') }}

{% set has_rejects = "format in ('gsd-137', 'gsd-1017', 'gcf-752')" %}

select file_id from {{ ref('stg_ledger__loaded_files') }}
where
    {{ has_rejects }}
    and business_date in (
        select business_date from {{ source('ledger', 'loads') }}
        where {{ has_rejects }} and {{ is_changed_file() }}
    )

union all

select rejects.file_id
from {{ stored('fct_trade_rejects') }} as rejects
where exists (
    select from (
        select distinct xref, event_at from {{ changes(ref('int_trade_records')) }}
        where record_type = '07'
    ) as changed
    where
        changed.xref = rejects.xref
        and changed.event_at
        between rejects.rejected_at and coalesce(rejects.resubmitted_at, 'infinity')
)
