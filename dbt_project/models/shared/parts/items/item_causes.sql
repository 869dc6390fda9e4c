{{ private_view() }}

{% for part in [
    'trades', 'ficc_unread', 'gsd_netting', 'nscc', 'cost_basis', 'business', 'books', 'rejected_records', 'files',
    'cut_files',
] %}
    select {{ item_facts('part') }} from {{ ref('action_items__' ~ part) }} as part
    {{ 'union all' if not loop.last }}
{% endfor %}
