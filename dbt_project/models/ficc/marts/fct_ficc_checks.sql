{{ config(
    materialized='stable_view',
    meta={'mirrors': ['fct_gcf_reconciliation', 'fct_gsd_reconciliation']},
) }}

select
    'GCF' as service,
    business_date,
    participant_id,
    {{ check_title() }} as check_title,
    cusip,
    reported::numeric as reported,
    computed::numeric as computed,
    difference::numeric as difference,
    case when is_break then 'break' when difference is null then 'not_checked' else 'agrees' end
        as result,
    is_sign_reversed
from {{ ref('fct_gcf_reconciliation') }}

union all

select
    'GSD' as service,
    business_date,
    participant_id,
    case when cycle = 'intraday' then 'intraday ' else '' end
    || {{ check_title() }} as check_title,
    cusip,
    reported::numeric as reported,
    computed::numeric as computed,
    difference::numeric as difference,
    case
        when is_break then 'break'
        when difference is null or check_name = 'total_funds' then 'not_checked'
        else 'agrees'
    end as result,
    false as is_sign_reversed
from {{ ref('fct_gsd_reconciliation') }}
