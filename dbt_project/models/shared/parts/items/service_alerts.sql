{{ private_view() }}

{{ union_of_services('alerts', {
    'kind': 'text', 'plural': 'text', 'cause': 'text', 'title': 'text', 'detail': 'text',
    'command': 'text', 'amount': 'numeric', 'is_recent': 'boolean', 'action_item_ids': 'text[]',
}) }}
