{{ private_view() }}

{{ union_of_services('listings') }}
