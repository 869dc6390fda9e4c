select
    *,
    'NSCC' as service,
    null::int as age_days
from {{ ref('nscc__causes') }}
where
    kind is not null
    and opened_on >= case
        when kind = 'bond_without_amount' then '-infinity'
        else {{ latest_business_date() }} - {{ days_listed() }}
    end
