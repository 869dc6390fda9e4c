select
    format,
    'NSCC trades' as source,
    'next day' as due,
    true as bears_on_others,
    true as has_own_adjustments
from unnest(array['nscc-03701', 'nscc-utc']) as format
