{{ union_of_services('rejects', {
    'service': 'text', 'file_id': 'integer', 'record_number': 'integer', 'participant_id': 'text',
    'contra_id': 'text', 'cusip': 'text', 'reference': 'text', 'amount': 'numeric',
    'deadline': 'date', 'what_to_do': 'text', 'is_mended': 'boolean', 'is_dropped': 'boolean',
}) }}
