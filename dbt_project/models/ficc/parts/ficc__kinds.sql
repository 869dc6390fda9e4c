{% set trades = "'{gsd-137, gsd-1017, gcf-752}'" %}
{% set checks = "'" ~ tojson(check_titles()) ~ "'" %}

select
    *,
    kind = 'gcf_break' as has_own_alert,
    kind ~ '^(trade|repo)_' and kind <> 'trade_rejected' as has_story,
    case
        when kind in (
            'trade_advisory', 'trade_uncompared', 'trade_cancel_requested', 'trade_deleted',
            'repo_interest_break'
        ) then 'FICC'
    end as contra_numbering
from (
    values
    ('trade_advisory', 'Advisory', false, {{ trades }}, null),
    ('trade_uncompared', 'Uncompared trade', false, {{ trades }}, null),
    ('trade_cancel_requested', 'Cancel requested', true, {{ trades }}, null),
    ('trade_terms_missing', 'Trade with no terms', false, null, null),
    ('trade_deleted', 'Deleted by FICC', false, {{ trades }}, null),
    ('trade_rejected', 'Rejected by FICC', false, null, null),
    ('repo_interest_break', 'Repo interest break', false, null, null),
    ('gsd_fail', 'Fail', false, '{gsd-1019}', null),
    ('gsd_break', 'DVP reconciliation break', false, null, {{ checks }}),
    ('gcf_break', 'Reconciliation break', false, null, {{ checks }})
) as kinds (kind, title, is_notice, settled_by, subjects)
