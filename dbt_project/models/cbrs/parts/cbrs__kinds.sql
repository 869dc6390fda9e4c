select
    *,
    not is_notice as has_own_alert,
    case when kind in ('cost_basis_requested', 'cost_basis_rejected') then 'DTC' end
        as contra_numbering,
    case
        when kind in ('cost_basis_house_rejected', 'cost_basis_not_returned')
            then array['cbrs-output']
    end as rests_on
from (
    values
    ('cost_basis_house_rejected', 'Rejected by CBRS', false, null, null),
    ('cost_basis_not_returned', 'Not returned by CBRS', false, null, null),
    ('cost_basis_received', 'Cost basis received', true, null, null),
    ('cost_basis_rejected', 'Cost basis rejected', false, null, null),
    ('cost_basis_requested', 'Cost basis requested', false, null, null)
) as kinds (kind, title, is_notice, settled_by, subjects)
