select * from {{ ref('ficc__fail_lines') }}
union all
select * from {{ ref('ficc__check_lines') }}
