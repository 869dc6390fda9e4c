{{ private_view() }}

select * from {{ ref('nscc__submission_causes') }}
union all
select * from {{ ref('nscc__trade_causes') }}
union all
select * from {{ ref('nscc__output_causes') }}
