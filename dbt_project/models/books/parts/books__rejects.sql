select
    'Files' as service,
    file_id,
    record_number,
    participant_id,
    contra_id,
    cusip,
    reference,
    amount,
    settlement_date as deadline,
    case
        when file_id in ({{ latest_books() }})
            then
                'This row of the book cannot be read, so its trade is not compared. See why on '
                || 'the record. Export the book again, or mend the feed and replay the file.'
    end as what_to_do,
    false as is_mended,
    false as is_dropped
from {{ ref('int_book_rejects') }}
where business_date >= {{ causes_since() }}
