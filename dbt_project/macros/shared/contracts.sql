{#
    The columns of each part that a service can give, as `create table` would state them, with any
    default last. A part must have those that are `not null` and have no default, and may leave out
    the others. The constraints are checked on a firm's rows.
    docs/adding-a-service.md says what each column means.
#}
{% macro contracts() %}
    {% set is_a_code = checked('kind is not small letters, digits and _', "kind ~ '^[a-z0-9_]+$'") %}
    {{ return({
        'payments': {
            'source': 'text not null',
            'service': 'text not null'
            ~ checked('source does not begin with its service', "split_part(source, ' ', 1) = service"),
            'participant_id': 'text not null',
            'settlement_date': 'date not null',
            'amount': 'numeric not null',
            'unpriced_count': 'bigint not null default 0',
            'reported_on': 'date',
            'is_stated': 'boolean not null default false',
            'unconfirmed_to_pay': 'numeric not null default 0',
            'unconfirmed_to_receive': 'numeric not null default 0',
        },
        'doubts': {
            'source': 'text not null',
            'participant_id': 'text',
            'settlement_date': 'date not null',
            'standing': 'text not null' ~ is_a_standing('standing'),
            'reason': 'text not null',
            'action_item_id': 'text',
            'file_id': 'integer',
            'record_number': 'integer',
        },
        'needs': {
            'format': 'text not null',
            'source': 'text not null',
            'due': 'text'
            ~ checked('due is none of that day, next day and both days', "due in ('that day', 'next day', 'both days')"),
            'bears_on_others': 'boolean not null default false',
            'later_standing': 'text' ~ is_a_standing('later_standing'),
            'has_own_adjustments': 'boolean not null default false',
        },
        'items': {
            'action_item_id': 'text not null unique',
            'service': 'text not null',
            'kind': 'text not null' ~ is_a_code,
            'participant_id': 'text',
            'contra_id': 'text',
            'cusip': 'text',
            'reference': 'text not null',
            'amount_at_stake': 'numeric',
            'opened_on': 'date not null',
            'age_days': 'integer',
            'deadline': 'date',
            'what_to_do': 'text not null',
            'file_id': 'integer',
            'file_name': 'text',
            'record_number': 'integer',
            'is_old': 'boolean not null default false',
            'merged_into': 'text',
        },
        'kinds': {
            'kind': 'text not null unique' ~ is_a_code,
            'title': 'text not null',
            'is_notice': 'boolean not null default false',
            'settled_by': 'text[]',
            'rests_on': 'text[]',
            'subjects': 'jsonb',
            'has_own_alert': 'boolean not null default false',
            'has_story': 'boolean not null default false',
            'contra_numbering': 'text',
        },
        'rejects': {
            'service': 'text not null',
            'file_id': 'integer not null',
            'record_number': 'integer not null',
            'participant_id': 'text',
            'contra_id': 'text',
            'cusip': 'text',
            'reference': 'text',
            'amount': 'numeric',
            'deadline': 'date',
            'what_to_do': 'text',
            'is_mended': 'boolean not null default false',
            'is_dropped': 'boolean not null default false',
        },
        'findings': {
            'file_id': 'integer not null',
            'record_number': 'integer',
            'record_type': 'text',
            'rule': 'text not null',
            'fields': "text[] not null default '{}'",
            'positions': "text[] not null default '{}'",
            'message': 'text not null',
            'override_reason': 'text',
        },
        'repeats': {
            'file_id': 'integer not null',
            'earlier_file_id': 'integer not null',
            'record_count': 'integer not null',
        },
        'status_lines': {
            'business_date': 'date not null',
            'service': 'text',
            'topic': "text not null default 'other'",
            'line': 'text not null',
            'needs_attention': 'boolean not null default false',
            'amount': 'numeric',
            'details': 'text[]',
            'figures': 'jsonb',
        },
        'alerts': {
            'kind': 'text not null',
            'plural': 'text',
            'cause': 'text not null',
            'title': 'text not null',
            'detail': 'text',
            'command': 'text',
            'amount': 'numeric',
            'is_recent': 'boolean not null default true',
            'action_item_ids': "text[] not null default '{}'",
        },
        'missing_files': {
            'format': 'text not null',
            'feed': 'text',
            'participant_id': 'text',
            'business_date': 'date not null',
        },
        'short_files': {
            'load_id': 'integer not null',
        },
        'snapshots': {
            'format': 'text not null',
            'participant_id': 'text not null',
            'business_date': 'date not null',
            'created_at': 'timestamptz',
        },
        'references': {
            'reference': 'text not null',
            'service': 'text not null',
            'participant_id': 'text',
            'contra_id': 'text',
            'cusip': 'text',
            'business_date': 'date',
            'status': 'text',
            'amount': 'numeric',
            'file_id': 'integer',
            'file_name': 'text',
            'record_number': 'integer',
            'record_kind': 'text not null',
        },
        'sides': {
            'action_item_id': 'text not null',
            'our_title': "text not null default 'Ours'",
            'their_title': "text not null default 'Theirs'",
            'ours': 'json not null',
            'theirs': 'json not null',
            'differing_terms': 'text[]',
            'first_item_id': 'text',
        },
        'story': {
            'reference': 'text not null',
            'other_references': 'text[]',
            'leads_to': 'text[]',
            'is_found_by_leads': 'boolean not null default false',
            'service': 'text not null',
            'heading': 'text',
            'chapter': 'text',
            'is_summary': 'boolean not null default false',
            'place': 'integer',
            'happened_on': 'date not null',
            'happened_at': 'timestamp',
            'event': 'text not null',
            'details': 'text',
            'terms': 'json',
            'terms_before': 'json',
            'file_id': 'integer',
            'record_number': 'integer',
            'listing': 'text',
            'mart_row': 'json',
        },
        'listings': {
            'listing': 'text not null',
            'mart': 'text not null',
        },
        'sheets': {
            'title': 'text not null',
            'place': 'integer not null',
            'relation': 'text not null',
            'sorted_by': 'text not null',
            'service': 'text',
            'is_for_contras': 'boolean not null default false',
        },
    }) }}
{% endmacro %}


{# The constraint's name is what a firm is told of a row that breaks it. #}
{% macro checked(fault, condition) -%}
    {{ ' constraint "%s" check (%s)' | format(fault, condition) }}
{%- endmacro %}


{% macro is_a_standing(column) -%}
    {{ checked(column ~ ' is neither estimated nor incomplete', column ~ " in ('estimated', 'incomplete')") }}
{%- endmacro %}


{# The others name Clearday's own relations, or are needed before a firm's models run. #}
{% macro parts_of_firms() %}
    {{ return(contracts() | reject('in', [
        'alerts', 'rejects', 'listings', 'sheets', 'findings', 'repeats',
        'missing_files', 'short_files', 'snapshots',
    ]) | list) }}
{% endmacro %}
