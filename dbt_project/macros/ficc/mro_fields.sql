{# Generated from the layouts by `make docs`. #}
{% macro mro_fields(table_name) %}
    {{ return({
        'gcf_752__01': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id expected_settlement contra_xref locked_in secondary_xref
            transaction_type trade_date settlement_date cusip repo_rate repo_rate_text amount
            contra_id origination start_amount start_date role submitter_id continuation',
        'gcf_752__02': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id transaction_type trade_date settlement_date cusip repo_rate
            repo_rate_text amount contra_id xref_modified transaction_type_modified
            trade_date_modified settlement_date_modified cusip_modified repo_rate_modified
            amount_modified contra_id_modified expected_settlement participant_executing_firm
            participant_executing_firm_modified contra_executing_firm contra_executing_firm_modified
            contra_xref continuation start_amount start_date secondary_xref start_amount_modified
            start_date_modified secondary_xref_modified role role_modified',
        'gcf_752__03': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id command locked_in secondary_xref transaction_type trade_date
            settlement_date cusip repo_rate repo_rate_text amount contra_id origination trade_time
            participant_executing_firm contra_executing_firm start_amount start_date role
            submitter_id continuation',
        'gcf_752__06': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id previous_xref secondary_xref transaction_type trade_date
            settlement_date cusip repo_rate repo_rate_text amount contra_id origination
            participant_executing_firm contra_executing_firm start_amount start_date role
            submitter_id continuation',
        'gcf_752__07': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id transaction_type trade_date settlement_date cusip repo_rate
            repo_rate_text amount contra_id origination command trade_time
            participant_executing_firm contra_executing_firm locked_in submitter_id continuation
            start_amount start_date secondary_xref role',
        'gcf_752__09': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref command transaction_type trade_date settlement_date cusip repo_rate contra_id
            password_error command_error transaction_type_error trade_date_error
            settlement_date_error cusip_error repo_rate_error price_method_error amount_error
            contra_id_error internal_process_error xref_error participant_id
            participant_executing_firm participant_executing_firm_error contra_executing_firm
            contra_executing_firm_error continuation start_amount start_date secondary_xref
            start_amount_error start_date_error secondary_xref_error role role_error',
        'gcf_752__10': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id continuation',
        'gcf_752__13': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id contra_transaction_id contra_id secondary_xref transaction_type
            trade_date settlement_date cusip repo_rate repo_rate_text amount origination trade_time
            participant_executing_firm contra_executing_firm start_amount start_date role
            submitter_id continuation',
        'gcf_752__22': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id transaction_type trade_date settlement_date cusip repo_rate
            repo_rate_text amount contra_id participant_location contra_location deleted_tonight
            trade_time participant_executing_firm contra_executing_firm locked_in submitter_id
            command continuation start_amount start_date secondary_xref role',
        'gcf_752__24': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id transaction_type trade_date settlement_date cusip repo_rate
            repo_rate_text amount contra_id participant_location contra_location origination command
            trade_time participant_executing_firm contra_executing_firm locked_in submitter_id
            continuation start_amount start_date secondary_xref role',
        'gcf_752__34': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref command transaction_type trade_date settlement_date cusip repo_rate contra_id
            password_error command_error transaction_type_error trade_date_error
            settlement_date_error cusip_error repo_rate_error price_method_error amount_error
            contra_id_error internal_process_error xref_error participant_id
            participant_executing_firm participant_executing_firm_error contra_executing_firm
            contra_executing_firm_error continuation',
        'gcf_752__40': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id locked_in secondary_xref transaction_type trade_date settlement_date
            cusip repo_rate repo_rate_text amount contra_id origination trade_time
            participant_executing_firm contra_executing_firm start_amount start_date role
            submitter_id affirmed_by affirmation_time continuation',
        'gcf_754__12': 'record_number record_size undecodable raw print_image raw_overflow
            record_id',
        'gcf_754__17': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id participant_id locked_in secondary_xref netting_status
            transaction_type trade_date settlement_date cusip repo_rate repo_rate_text amount
            contra_id origination trade_time participant_executing_firm contra_executing_firm
            start_amount start_date role submitter_id continuation',
        'gcf_754__18': 'record_number record_size undecodable raw print_image raw_overflow record_id
            participant_id amount_sign cusip amount clearing_bank_aba fedwire_address
            clearing_account_name clearance_type settlement_date continuation',
        'gcf_754__20': 'record_number record_size undecodable raw print_image raw_overflow record_id
            participant_id cusip next_day_position next_day_position_sign next_day_tap
            next_day_tap_sign continuation',
        'gcf_754__21': 'record_number record_size undecodable raw print_image raw_overflow record_id
            participant_id opening_balance opening_balance_sign next_day_tap next_day_tap_sign
            misc_adjustment misc_adjustment_sign misc_adjustment_reason forward_mark_allocation
            forward_mark_allocation_sign forward_mark_allocation_return
            forward_mark_allocation_return_sign collected_paid collected_paid_sign invoice_amount
            invoice_amount_sign total_funds_obligation total_funds_obligation_sign
            forward_mark_collateral forward_mark_collateral_sign margin_interest
            margin_interest_sign continuation',
        'gcf_754__26': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id amount secondary_xref transaction_type trade_date settlement_date
            cusip repo_rate repo_rate_text contra_id origination trade_time
            participant_executing_firm contra_executing_firm start_amount start_date role
            submitter_id locked_in use_amount_formatted amount_formatted continuation',
        'gcf_754__27': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id secondary_xref transaction_type trade_date settlement_date cusip
            repo_rate repo_rate_text amount contra_id origination trade_time
            participant_executing_firm contra_executing_firm start_amount start_date role
            submitter_id locked_in continuation',
        'gcf_754__28': 'record_number record_size undecodable raw print_image raw_overflow record_id
            cusip forward_position forward_position_sign forward_amount forward_amount_sign
            forward_mark forward_mark_sign forward_mark_allocation forward_mark_allocation_sign
            participant_id product_type continuation',
        'gcf_754__39': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id participant_id secondary_xref reserved_status forward_margin
            forward_margin_sign forward_finance forward_finance_sign transaction_type trade_date
            settlement_date cusip repo_rate repo_rate_text amount contra_id start_amount start_date
            role submitter_id locked_in continuation',
        'gsd_1017__01': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id expected_settlement contra_xref expanded_comparison
            locked_in associated_xref additional_contra_xref secondary_xref initiated_by
            message_sequence continuation',
        'gsd_1017__02': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id broker_ref transaction_type trade_date settlement_date
            cusip quantity price_or_rate price_or_rate_text price_method amount commission
            commission_text contra_id xref_modified broker_ref_modified transaction_type_modified
            trade_date_modified settlement_date_modified cusip_modified quantity_modified
            price_or_rate_modified price_method_modified amount_modified commission_modified
            contra_id_modified expected_settlement participant_executing_firm
            participant_executing_firm_modified contra_executing_firm contra_executing_firm_modified
            contra_xref expanded_comparison continuation associated_xref additional_contra_xref
            start_amount start_date give_up_broker secondary_xref start_amount_modified
            start_date_modified give_up_broker_modified secondary_xref_modified',
        'gsd_1017__03': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id command locked_in secondary_xref initiated_by
            message_sequence continuation',
        'gsd_1017__06': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id previous_xref secondary_xref continuation',
        'gsd_1017__07': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id broker_ref transaction_type trade_date settlement_date
            cusip quantity price_or_rate price_or_rate_text price_method amount commission
            commission_text contra_id origination command trade_time participant_executing_firm
            contra_executing_firm locked_in message_sequence continuation start_amount start_date
            give_up_broker secondary_xref initiated_by',
        'gsd_1017__09': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref command transaction_type broker_ref trade_date settlement_date cusip
            quantity price_or_rate price_method amount commission contra_id password_error
            command_error transaction_type_error broker_ref_error trade_date_error
            settlement_date_error cusip_error quantity_error price_or_rate_error price_method_error
            amount_error contra_id_error commission_error internal_process_error xref_error
            participant_id participant_executing_firm participant_executing_firm_error
            contra_executing_firm contra_executing_firm_error continuation start_amount start_date
            give_up_broker secondary_xref start_amount_error start_date_error give_up_broker_error
            secondary_xref_error',
        'gsd_1017__10': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id continuation',
        'gsd_1017__13': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id contra_transaction_id contra_id secondary_xref
            continuation',
        'gsd_1017__22': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id broker_ref transaction_type trade_date settlement_date
            cusip quantity price_or_rate price_or_rate_text price_method amount commission
            commission_text contra_id deleted_tonight trade_time participant_executing_firm
            contra_executing_firm continuation start_amount start_date give_up_broker
            secondary_xref',
        'gsd_1017__24': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id broker_ref transaction_type trade_date settlement_date
            cusip quantity price_or_rate price_or_rate_text price_method amount commission
            commission_text contra_id origination trade_time participant_executing_firm
            contra_executing_firm mro_generation_time continuation start_amount start_date
            give_up_broker secondary_xref',
        'gsd_1017__29': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id coupon_basis amount compared_on_yield compared_on_money
            deleted_tonight continuation',
        'gsd_1017__32': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id associated_xref contra_xref additional_contra_xref',
        'gsd_1017__33': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id commission commission_text amount previous_commission
            previous_commission_text previous_amount continuation',
        'gsd_1018__50': 'record_number record_size undecodable raw print_image raw_overflow
            record_id participant_id opening_balance opening_balance_sign next_day_tap
            next_day_tap_sign fail_mark fail_mark_sign coupon_payment coupon_payment_sign
            fails_matured fails_matured_sign clearance_differences clearance_differences_sign
            misc_adjustment misc_adjustment_sign misc_adjustment_reason forward_mark_allocation
            forward_mark_allocation_sign forward_mark_allocation_return
            forward_mark_allocation_return_sign collected_paid collected_paid_sign invoice_amount
            invoice_amount_sign total_funds_obligation total_funds_obligation_sign
            delivery_differential delivery_differential_sign margin_interest margin_interest_sign
            continuation overflow_opening_balance overflow_opening_balance_sign
            overflow_forward_mark_allocation overflow_forward_mark_allocation_sign
            overflow_forward_mark_allocation_return overflow_forward_mark_allocation_return_sign
            overflow_collected_paid overflow_collected_paid_sign overflow_total_funds_obligation
            overflow_total_funds_obligation_sign',
        'gsd_1019__17': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id participant_id locked_in secondary_xref netting_status
            continuation',
        'gsd_1019__18': 'record_number record_size undecodable raw print_image raw_overflow
            record_id transaction_id participant_id quantity_sign cusip quantity amount
            clearing_bank_aba fedwire_address clearing_account_name clearance_type settlement_date
            previous_transaction_id original_transaction_id continuation',
        'gsd_1019__20': 'record_number record_size undecodable raw print_image raw_overflow
            record_id participant_id cusip settlement_price settlement_price_text next_day_position
            next_day_position_sign fail_position fail_position_sign fail_mark fail_mark_sign
            coupon_payment coupon_payment_sign fails_matured fails_matured_sign next_day_tap
            next_day_tap_sign clearance_differences clearance_differences_sign
            failed_accrued_interest failed_accrued_interest_sign delivery_differential
            delivery_differential_sign continuation',
        'gsd_1019__21': 'record_number record_size undecodable raw print_image raw_overflow
            record_id participant_id opening_balance opening_balance_sign next_day_tap
            next_day_tap_sign fail_mark fail_mark_sign coupon_payment coupon_payment_sign
            fails_matured fails_matured_sign clearance_differences clearance_differences_sign
            misc_adjustment misc_adjustment_sign misc_adjustment_reason forward_mark_allocation
            forward_mark_allocation_sign forward_mark_allocation_return
            forward_mark_allocation_return_sign collected_paid collected_paid_sign invoice_amount
            invoice_amount_sign total_funds_obligation total_funds_obligation_sign
            delivery_differential delivery_differential_sign margin_interest margin_interest_sign
            continuation overflow_opening_balance overflow_opening_balance_sign
            overflow_forward_mark_allocation overflow_forward_mark_allocation_sign
            overflow_forward_mark_allocation_return overflow_forward_mark_allocation_return_sign
            overflow_collected_paid overflow_collected_paid_sign overflow_total_funds_obligation
            overflow_total_funds_obligation_sign',
        'gsd_1019__23': 'record_number record_size undecodable raw print_image raw_overflow
            record_id transaction_id participant_id quantity_sign cusip quantity_cleared
            amount_cleared remaining_quantity clearance_method clearance_difference
            clearance_difference_sign original_transaction_id opening_par fail_mark fail_mark_sign
            continuation',
        'gsd_1019__25': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id coupon_basis amount compared_on_yield compared_on_money
            deleted_tonight reset_rate reset_rate_text reset_basis reset_spread reset_spread_text
            reset_cycle previous_rate previous_rate_text reset_date continuation',
        'gsd_1019__26': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id coupon_basis amount secondary_xref initiated_by
            continuation',
        'gsd_1019__27': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id secondary_xref initiated_by continuation',
        'gsd_1019__28': 'record_number record_size undecodable raw print_image raw_overflow
            record_id cusip price price_text forward_position forward_position_sign forward_amount
            forward_amount_sign forward_mark forward_mark_sign forward_mark_allocation
            forward_mark_allocation_sign participant_id coupon_basis coupon_rate coupon_rate_text
            continuation',
        'gsd_1019__29': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id coupon_basis amount compared_on_yield compared_on_money
            deleted_tonight continuation',
        'gsd_1019__33': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id commission commission_text amount previous_commission
            previous_commission_text previous_amount continuation',
        'gsd_1019__38': 'record_number record_size undecodable raw print_image raw_overflow
            record_id participant_id cusip xref transaction_id payment_amount payment_amount_sign
            secondary_xref continuation',
        'gsd_1019__39': 'record_number record_size undecodable raw print_image raw_overflow
            record_id xref transaction_id participant_id secondary_xref forward_margin
            forward_margin_sign forward_finance forward_finance_sign continuation',
        'gsd_1019__49': 'record_number record_size undecodable raw print_image raw_overflow
            record_id transaction_id participant_id quantity_sign cusip quantity_cleared
            amount_cleared paired_transaction_id continuation',
        'gsd_137__01': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id expected_settlement contra_xref expanded_comparison locked_in
            associated_xref additional_contra_xref secondary_xref initiated_by message_sequence
            continuation',
        'gsd_137__02': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id broker_ref transaction_type trade_date settlement_date cusip
            quantity price_or_rate price_or_rate_text price_method amount commission commission_text
            contra_id xref_modified broker_ref_modified transaction_type_modified
            trade_date_modified settlement_date_modified cusip_modified quantity_modified
            price_or_rate_modified price_method_modified amount_modified commission_modified
            contra_id_modified expected_settlement participant_executing_firm
            participant_executing_firm_modified contra_executing_firm contra_executing_firm_modified
            contra_xref expanded_comparison continuation associated_xref additional_contra_xref
            start_amount start_date give_up_broker secondary_xref start_amount_modified
            start_date_modified give_up_broker_modified secondary_xref_modified substitution_type
            substitution_number substitution_collateral substitution_variance substitution_frequency
            substitution_type_modified substitution_number_modified substitution_collateral_modified
            substitution_variance_modified substitution_frequency_modified',
        'gsd_137__03': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id command locked_in secondary_xref initiated_by message_sequence
            continuation',
        'gsd_137__06': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id previous_xref secondary_xref continuation',
        'gsd_137__07': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id broker_ref transaction_type trade_date settlement_date cusip
            quantity price_or_rate price_or_rate_text price_method amount commission commission_text
            contra_id origination command trade_time participant_executing_firm
            contra_executing_firm locked_in message_sequence continuation start_amount start_date
            give_up_broker secondary_xref substitution_type substitution_number
            substitution_collateral substitution_variance substitution_frequency initiated_by',
        'gsd_137__09': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref command transaction_type broker_ref trade_date settlement_date cusip quantity
            price_or_rate price_method amount commission contra_id password_error command_error
            transaction_type_error broker_ref_error trade_date_error settlement_date_error
            cusip_error quantity_error price_or_rate_error price_method_error amount_error
            contra_id_error commission_error internal_process_error xref_error participant_id
            participant_executing_firm participant_executing_firm_error contra_executing_firm
            contra_executing_firm_error continuation start_amount start_date give_up_broker
            secondary_xref start_amount_error start_date_error give_up_broker_error
            secondary_xref_error substitution_type substitution_number substitution_collateral
            substitution_variance substitution_frequency substitution_type_error
            substitution_number_error substitution_collateral_error substitution_variance_error
            substitution_frequency_error',
        'gsd_137__10': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id continuation',
        'gsd_137__11': 'record_number record_size undecodable raw print_image raw_overflow record_id
            continuation',
        'gsd_137__13': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id contra_transaction_id contra_id secondary_xref continuation',
        'gsd_137__15': 'record_number record_size undecodable raw print_image raw_overflow record_id
            report_number continuation',
        'gsd_137__22': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id broker_ref transaction_type trade_date settlement_date cusip
            quantity price_or_rate price_or_rate_text price_method amount commission commission_text
            contra_id deleted_tonight trade_time participant_executing_firm contra_executing_firm
            continuation start_amount start_date give_up_broker secondary_xref substitution_type
            substitution_number substitution_collateral substitution_variance
            substitution_frequency',
        'gsd_137__24': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id broker_ref transaction_type trade_date settlement_date cusip
            quantity price_or_rate price_or_rate_text price_method amount commission commission_text
            contra_id origination trade_time participant_executing_firm contra_executing_firm
            continuation start_amount start_date give_up_broker secondary_xref substitution_type
            substitution_number substitution_collateral substitution_variance
            substitution_frequency',
        'gsd_137__29': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id coupon_basis amount compared_on_yield compared_on_money
            deleted_tonight continuation',
        'gsd_137__32': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id associated_xref contra_xref additional_contra_xref',
        'gsd_137__33': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id commission commission_text amount amount_text previous_commission
            previous_commission_text previous_amount continuation',
        'gsd_137__34': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id requested_xref continuation',
        'gsd_137__35': 'record_number record_size undecodable raw print_image raw_overflow record_id
            xref transaction_id commission amount continuation',
    }[table_name].split()) }}
{% endmacro %}
