select
    *,
    case when kind <> 'loan_not_returned' then 'DTC' end as contra_numbering,
    case when kind = 'loan_not_returned' then array['loanet-output'] end as rests_on
from (
    values
    ('loan_mismatch', 'Loan mismatch', false, '{loanet-output}', null),
    ('loan_not_returned', 'Loan not compared', false, null, null),
    ('loan_they_know', 'Loan only they know', false, '{loanet-output}', null),
    ('loan_we_know', 'Loan only we know', false, '{loanet-output}', null)
) as kinds (kind, title, is_notice, settled_by, subjects)
