{% set columns = {
    'xref': 'text', 'transaction_id': 'text', 'cusip': 'text', 'settlement_date': 'date',
    'amount': 'numeric', 'amount_cleared': 'numeric', 'quantity': 'numeric',
    'total_funds_obligation': 'numeric', 'overflow_total_funds_obligation': 'numeric',
} %}
{# These echo what we sent as text, which is no term of any trade. #}
{% set as_typed = {
    'cusip': 'null::text', 'settlement_date': 'null::date', 'quantity': 'null::numeric',
    'amount': 'null::numeric',
} %}

with

rejected as (
    {{ union_record_types('gsd_1018', ['50'], columns) }}
    union all
    {{ union_record_types('gsd_1019', ['18', '20', '21', '23', '28', '49'], columns) }}
    union all
    {{ union_record_types('gcf_754', ['12', '18', '20', '21', '28'], columns) }}
    union all
    {{ union_record_types('gsd_137', ['09', '10', '11', '15', '34', '35'], columns, as_typed) }}
    union all
    {{ union_record_types('gsd_1017', ['09', '10'], columns, as_typed) }}
    union all
    {{ union_record_types('gcf_752', ['09', '10', '34'], columns, as_typed) }}
),

dropped as (
    {% for name in ['gsd_137', 'gsd_1017', 'gsd_1018', 'gsd_1019', 'gcf_752', 'gcf_754'] %}
        select load_id, record_number, raw from {{ source(name, 'unknown') }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    load_id,
    record_number,
    record_type,
    xref,
    transaction_id,
    cusip,
    settlement_date,
    coalesce(
        nullif(overflow_total_funds_obligation, 0), total_funds_obligation, amount, amount_cleared,
        quantity
    ) as amount
from rejected
where is_rejected

union all

-- Its type may be all that is damaged. Most types have a trade's ids in these bytes, and its CUSIP
-- after a date. The last of a record's dates is the one on which it settles.
select
    load_id,
    record_number,
    null as record_type,
    nullif(trim(ids[1]), '') as xref,
    ids[2] as transaction_id,
    substring(raw, '[0-9]{2}/[0-9]{2}/20[0-9]{2}([0-9A-Z]{8}[0-9]) ') as cusip,
    (
        select max(make_date(mdy[3]::int, mdy[1]::int, 1) + mdy[2]::int - 1)
        from regexp_matches(raw, '(0[1-9]|1[0-2])/([0-3][0-9])/(20[0-9]{2})', 'g') as mdy
    ) as settlement_date,
    null as amount
from dropped
cross join regexp_match(substr(raw, 19, 31), '^(.{20})([0-9A-Z]{6}-[0-9]{4})$') as ids
