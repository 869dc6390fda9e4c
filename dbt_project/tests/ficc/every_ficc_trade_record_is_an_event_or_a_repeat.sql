with

accepted as (
    {% for records in [ref('stg_gsd__trade_records'), ref('stg_gcf__trade_records')] %}
        select file_id, 1 as records from {{ records }}
        where not is_rejected and transaction_id is not null
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

accounted_for as (
    select file_id, 1 as records from {{ ref('fct_trade_events') }}
    union all
    select file_id, 1 from {{ ref('int_ficc_repeated_records') }}
)

{{ totals_that_differ('accepted', 'accounted_for', by=['file_id'], of=['records']) }}
