{# Whoever reads `service_alerts` first says what day it is, and gives the settings of [alerts]. #}
{% macro alert_setting(name) -%}
    (nullif(current_setting('clearday.alerts', true), '')::jsonb ->> '{{ name }}')
{%- endmacro %}
