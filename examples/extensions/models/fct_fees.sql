select business_date, cusip, sum(amount) as amount
from {{ accepted('fees', 'fee') }} as fees
group by business_date, cusip
