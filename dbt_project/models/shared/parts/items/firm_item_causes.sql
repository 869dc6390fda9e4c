{{ private_view() }}

-- Apart from ours, as they are reviewed once the firm's models have run.
{{ causes_among(firm_table('items')) }}
