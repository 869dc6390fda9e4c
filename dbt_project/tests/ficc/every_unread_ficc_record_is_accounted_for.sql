-- A record that no model knows to be unreadable would leave its payment unmarked.
select files.file_id
from {{ source('ledger', 'files') }} as files
where
    files.status = 'loaded'
    and {{ service_of('files.format') }} in ('GSD', 'GCF')
    and files.records_rejected + files.records_dropped > (
        select count(*) from {{ ref('int_ficc_unread_records') }} as unread
        where unread.file_id = files.file_id
    )
