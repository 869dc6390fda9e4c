{# What people call things. Every page gets these words from a mart. #}

{% macro item_titles() %}
    {{ return({
        'bond_without_amount': 'Bond with no amount',
        'book_mismatch': 'Book differs',
        'book_missing': 'Not in our book',
        'book_only': 'Only in our book',
        'clearing_file_awaited': 'Book awaits a file',
        'cost_basis_house_rejected': 'Rejected by CBRS',
        'cost_basis_not_returned': 'Not returned by CBRS',
        'cost_basis_received': 'Cost basis received',
        'cost_basis_rejected': 'Cost basis rejected',
        'cost_basis_requested': 'Cost basis requested',
        'date_in_doubt': 'Date in doubt',
        'dropped_records': 'Dropped records',
        'failed_file': 'File not loaded',
        'file_may_be_cut': 'File may be cut',
        'gcf_break': 'Reconciliation break',
        'gsd_break': 'DVP reconciliation break',
        'gsd_fail': 'Fail',
        'loan_mismatch': 'Loan mismatch',
        'loan_not_returned': 'Loan not compared',
        'loan_they_know': 'Loan only they know',
        'loan_we_know': 'Loan only we know',
        'missing_file': 'Missing file',
        'nscc_amendment_unmatched': 'Amendment with no trade',
        'nscc_break': 'Trade summary break',
        'nscc_house_rejected': 'Rejected by NSCC',
        'nscc_not_returned': 'Not returned by NSCC',
        'nscc_output_missing': 'No output from NSCC',
        'nscc_pended': 'Pended by NSCC',
        'nscc_terms_differ': 'NSCC has other terms',
        'nscc_terms_differ': 'NSCC has other terms',
        'refused_file': 'Refused file',
        'rejected_record': 'Rejected record',
        'rejected_records': 'Many rejected records',
        'repeated_records': 'Repeated records',
        'repo_interest_break': 'Repo interest break',
        'snapshot_shrank': 'Snapshot shrank',
        'trade_advisory': 'Advisory',
        'trade_cancel_requested': 'Cancel requested',
        'trade_deleted': 'Deleted by FICC',
        'trade_rejected': 'Rejected by FICC',
        'trade_terms_missing': 'Trade with no terms',
        'trade_uncompared': 'Uncompared trade',
    }) }}
{% endmacro %}


{# A firm's own kind is named after its model. #}
{% macro item_title(kind='kind') -%}
    coalesce(
        '{{ tojson(item_titles()) }}'::jsonb ->> {{ kind }},
        upper(left({{ kind }}, 1)) || replace(substr({{ kind }}, 2), '_', ' ')
    )
{%- endmacro %}


{# A reconciliation break's reference is the code of its check, and a loan's may be our own id. #}
{% macro item_subject() -%}
    case
        when starts_with(kind, 'loan_') and reference = action_item_id then '(no reference)'
        when kind not in ('gcf_break', 'gsd_break') then reference
        when reference = 'gcf_long_side' then 'sign of all positions'
        else {{ check_title('reference') }}
    end
{%- endmacro %}


{% macro check_title(check_name='check_name') -%}
    case {{ check_name }}
        when 'lock_up' then 'lock-up'
        when 'mark_return' then 'returned forward mark'
        when 'tap' then 'TAP'
        when 'tap_total' then 'total TAP'
        else replace({{ check_name }}, '_', ' ')
    end
{%- endmacro %}


{# Text that holds the names of fields. #}
{% macro in_words(text) -%}
    replace(replace(replace({{ text }}, '_', ' '), 'cusip', 'CUSIP'), 'xref', 'reference')
{%- endmacro %}


{% macro with_commas(number) -%}
    to_char({{ number }}, 'FM{{ "999," * 10 }}990.00')
{%- endmacro %}


{% macro service_of(format) -%}
    case split_part({{ format }}, '-', 1)
        {% for service in ['GSD', 'GCF', 'NSCC', 'CBRS', 'Loanet'] -%}
            when '{{ service | lower }}' then '{{ service }}'
        {% endfor -%}
    end
{%- endmacro %}
