{{ private_view() }}

{{ union_of_services('kinds', {
    'kind': 'text', 'title': 'text', 'is_notice': 'boolean', 'settled_by': 'text[]',
    'subjects': 'jsonb', 'has_own_alert': 'boolean', 'has_story': 'boolean',
}) }}
