{# A file with more rejects than this has one fault, and is one action item. #}
{% macro most_rejects_listed() %}{{ return(1000) }}{% endmacro %}


{# How long an item stays listed when no later file is sure to close it. #}
{% macro days_listed() %}{{ return(30) }}{% endmacro %}
