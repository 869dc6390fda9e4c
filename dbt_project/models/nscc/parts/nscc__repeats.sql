-- NSCC's answers say which copies count, so that two files are alike is not enough.
select file_id, earlier_file_id, 0 as record_count from {{ ref('int_files_alike') }}
where format in ('nscc-03701', 'nscc-utc', 'nscc-cts')
union all
select file_id, earlier_file_id, record_count from {{ ref('int_nscc_repeats') }}
