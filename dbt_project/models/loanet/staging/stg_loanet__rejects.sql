{% for direction in ['input', 'output'] %}
    select
        load_id,
        record_number,
        participant_id,
        contra_id,
        cusip,
        xref,
        amount
    from {{ source('loanet_' ~ direction, 'detail') }}
    where is_rejected
    {{ 'union all' if not loop.last }}
{% endfor %}
