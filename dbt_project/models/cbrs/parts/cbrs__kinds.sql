select
    *,
    not is_notice as has_own_alert,
    false as has_story
from (
    values
    ('cost_basis_house_rejected', 'Rejected by CBRS', false, null, null),
    ('cost_basis_not_returned', 'Not returned by CBRS', false, null, null),
    ('cost_basis_received', 'Cost basis received', true, null, null),
    ('cost_basis_rejected', 'Cost basis rejected', false, null, null),
    ('cost_basis_requested', 'Cost basis requested', false, null, null)
) as kinds (kind, title, is_notice, settled_by, subjects)
