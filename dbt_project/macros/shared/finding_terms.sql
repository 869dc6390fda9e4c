{# Generated from the edits by `make docs`. #}

{# What each finding of a record has as `found`, if its bytes may have shifted. #}
{% macro misaligned_marker() %}'(hidden: its bytes may have shifted)'{% endmacro %}

{# Text as an index can hold it. An edit rejects a longer one, but its row still shows. #}
{% macro as_key(text) %}left({{ text }}, 255){% endmacro %}
