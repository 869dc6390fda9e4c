{% set is_contras = "ltrim(contra_id, '0') = ltrim(distribution_firm_id, '0')" %}

{% for table, is_contras in [
    (source('cbrs_asset', 'A'), 'false'), (source('cbrs_output', 'AO'), is_contras),
] %}
    select
        load_id,
        record_number,
        record_content,
        case when {{ is_contras }} then contra_id else submitter_id end as participant_id,
        case when {{ is_contras }} then submitter_id else contra_id end as contra_id,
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
