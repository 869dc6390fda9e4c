select
    *,
    true as has_own_adjustments
from (
    values
    ('gsd-137', 'GSD trades', 'both days', true, 'incomplete'),
    ('gsd-1017', 'GSD trades', 'both days', true, 'incomplete'),
    ('gsd-1018', 'GSD funds PM', 'that day', false, null),
    ('gsd-1019', 'GSD funds AM', 'next day', false, null),
    ('gsd-1019', 'GSD trades', null, true, 'estimated'),
    ('gcf-752', 'GCF trades', 'both days', true, 'incomplete'),
    ('gcf-754', 'GCF funds', 'next day', false, null),
    ('gcf-754', 'GCF trades', null, true, 'estimated')
) as needs (format, source, due, bears_on_others, later_standing)
