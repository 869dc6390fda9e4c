{{ not_through_lines('CBRS', {
    'cost_basis_house_rejected': 'rejected',
    'cost_basis_not_returned': 'not returned',
}) }}
