{{ not_through_lines('NSCC', {
    'nscc_house_rejected': 'rejected',
    'nscc_pended': 'pended',
    'nscc_not_returned': 'not returned',
}) }}
