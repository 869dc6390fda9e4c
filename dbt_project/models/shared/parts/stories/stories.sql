{{ private_view() }}

select
    {% for name in contracts().story if name not in ['heading', 'chapter'] %}
        {{ name }},
    {% endfor %}
    coalesce(heading, service) as heading,
    coalesce(chapter, '') as chapter,
    (
        select receipts.file_name from {{ source('ledger', 'receipts') }} as receipts
        where receipts.file_id = story.file_id
    ) as file_name
from ({{ union_of_services('story') }}) as story
