with

our_records as (
    select
        xref as reference,
        'NSCC' as service,
        'NSCC correspondent records' as heading,
        business_date as happened_on,
        concat_ws(', ', replace(record_kind, '_', ' '), case
            when status <> 'reversal' and (house_status is distinct from 'rejected') then status
        end) as event,
        concat_ws(
            '; ',
            replace(house_status, '_', ' ') || ' by NSCC' || coalesce(': ' || house_reason, ''),
            {{ deal_in_words('side') }}
        ) as details,
        {{ terms_of(['price', 'settlement_amount', 'settlement_date', 'buyer_id', 'seller_id']) }}
            as terms,
        file_id,
        record_number,
        'correspondent_trades' as listing,
        to_json(sent) as mart_row
    from {{ ref('fct_correspondent_trades') }} as sent
),

-- Each reference is spelt as in its index.
{% for name, reference in {
    'answers': "coalesce(client_order_id, '')", 'executions': 'execution_id',
}.items() %}
    {{ name }} as (
        select
            {{ reference }} as reference,
            'NSCC' as service,
            'NSCC''s output' as heading,
            business_date as happened_on,
            concat_ws(', ', record_kind, outcome) as event,
            concat_ws(
                '; ',
                coalesce(
                    'answers ' || answers_file_name || ', record ' || answers_record_number,
                    'answers no record of ours'
                ),
                'reason ' || reason,
                {{ deal_in_words('side') }}
            ) as details,
            {{ terms_of(['price', 'settlement_amount', 'settlement_date', 'contra_id', 'market']) }}
                as terms,
            file_id,
            record_number,
            'nscc_trades' as listing,
            to_json(returned) as mart_row
        from {{ ref('fct_nscc_trades') }} as returned
        where {{ reference }} <> ''
    ){{ ',' if not loop.last }}
{% endfor %}

{{ stacked('story', ['our_records', 'answers', 'executions']) }}
