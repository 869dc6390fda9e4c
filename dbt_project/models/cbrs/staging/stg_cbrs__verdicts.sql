{% for type, prefix in [('AO', ''), ('TO', 'lot ')] %}
    select
        files.file_id,
        answers.record_number,
        answers.system_action,
        answers.system_reject_reason,
        array(
            select '{{ prefix }}' || left(statuses.key, -length('_status'))
            from json_each_text(to_json(answers)) as statuses
            where
                statuses.key like '%\_status'
                and statuses.value = case answers.system_action when '3' then '2' else '1' end
        ) as marked_fields
    from {{ source('cbrs_output', type) }} as answers
    inner join {{ ref('stg_ledger__loaded_files') }} as files on answers.load_id = files.load_id
    where
        answers.system_action in ('2', '3')
        and not answers.is_rejected
        {{ 'and ' ~ cbrs_has_its_asset('answers') if type == 'TO' }}
    {{ 'union all' if not loop.last }}
{% endfor %}
