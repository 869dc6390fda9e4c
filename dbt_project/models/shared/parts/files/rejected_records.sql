{{ union_of_services('rejects') }}
