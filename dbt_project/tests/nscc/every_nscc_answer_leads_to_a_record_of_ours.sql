{{ links_to_nothing(ref('fct_nscc_trades'), 'answers_', ref('fct_correspondent_trades')) }}
