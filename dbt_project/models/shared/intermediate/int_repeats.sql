{{ private_view() }}

with

of_services as (
    select file_id, earlier_file_id, sum(record_count)::integer as record_count
    from ({{ union_of_services('repeats') }}) as stated
    group by file_id, earlier_file_id
)

select
    later.load_id,
    earlier.load_id as earlier_load_id,
    coalesce(of_services.record_count, alike.record_count) as record_count
from {{ ref('int_files_alike') }} as alike
full join of_services using (file_id, earlier_file_id)
inner join {{ loaded_file_ids() }} as later using (file_id)
inner join {{ loaded_file_ids() }} as earlier on earlier_file_id = earlier.file_id
where coalesce(of_services.record_count, alike.record_count) > 0
