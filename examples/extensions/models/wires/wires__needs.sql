-- While a file of these is refused or missing, the payments of its day and the next are incomplete.
select format, 'Wires net' as source, 'both days' as due
from unnest(array['wires', 'wires-statement']) as format
