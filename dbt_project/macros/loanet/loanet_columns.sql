{# What Loanet's input and output have in common, from `contracts` and their `files`. #}
{% macro loanet_columns() -%}
    files.business_date,
    -- The participant may be the very field for which a record was rejected.
    case
        when contracts.is_rejected then files.participant_id else contracts.participant_id
    end as participant_id,
    files.zone,
    lpad(contracts.contra_id, 8, '0') as contra_id,
    contracts.xref,
    contracts.cusip,
    case contracts.borrow_or_loan when 'B' then 'borrow' when 'L' then 'loan' end as direction,
    contracts.quantity::numeric as quantity,
    contracts.amount,
    case coalesce(contracts.rebate_rate_sign, '')
        when '' then contracts.rebate_rate
        when 'N' then -contracts.rebate_rate
    end as rebate_rate,
    case
        when contracts.collateral_type in ('B', 'C', 'L', 'M', 'N', 'P', 'S', 'T')
            then contracts.collateral_type
    end as collateral_type,
    contracts.delivery_date,
    contracts.term_date,
    contracts.margin_percent,
    case
        when contracts.rounding_direction in ('U', 'D', 'N') then contracts.rounding_direction
    end as rounding_direction,
    contracts.rounding_factor,
    contracts.dividend_rate,
    {{ masked_account('contracts.internal_account') }} as internal_account,
    files.file_id,
    files.file_name,
    files.sha256,
    contracts.record_number
{%- endmacro %}
