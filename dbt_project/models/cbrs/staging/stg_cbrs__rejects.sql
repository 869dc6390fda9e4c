{% for table in [source('cbrs_asset', 'A'), source('cbrs_output', 'AO')] %}
    select
        load_id,
        record_number,
        record_content,
        submitter_id,
        contra_id,
        {{ cbrs_shown_control_number() }} as control_number,
        {{ cbrs_acats_sequence() }} as acats_sequence,
        cusip,
        asset_description,
        initiated_date,
        settlement_date
    from {{ table }}
    where is_rejected
    {{ 'union all' if not loop.last }}
{% endfor %}
