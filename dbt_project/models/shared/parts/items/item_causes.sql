{{ private_view() }}

{{ causes_among('(' ~ union_of_services('items', with_firms=false) ~ ')') }}
