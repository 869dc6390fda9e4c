select
    *,
    case
        when kind in ('nscc_break', 'nscc_not_returned') then array['nscc-utc', 'nscc-cts']
        when kind in ('nscc_house_rejected', 'nscc_pended', 'nscc_terms_differ')
            then array['nscc-utc']
    end as rests_on
from (
    values
    ('bond_without_amount', 'Bond with no amount', false, null, null),
    ('nscc_amendment_unmatched', 'Amendment with no trade', false, null, null),
    ('nscc_break', 'Trade summary break', false, null, null),
    ('nscc_house_rejected', 'Rejected by NSCC', false, null, null),
    ('nscc_not_returned', 'Not returned by NSCC', false, null, null),
    ('nscc_output_missing', 'No output from NSCC', false, '{nscc-utc}', null),
    ('nscc_pended', 'Pended by NSCC', false, null, null),
    ('nscc_terms_differ', 'NSCC has other terms', false, null, null)
) as kinds (kind, title, is_notice, settled_by, subjects)
