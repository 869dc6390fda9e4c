select * from {{ ref('ficc__funds_doubts') }}
union all
select * from {{ ref('ficc__trade_doubts') }}
union all
select * from {{ ref('ficc__repeat_doubts') }}
union all
select * from {{ ref('ficc__adjustment_doubts') }}
