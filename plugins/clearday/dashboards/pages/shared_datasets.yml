# A dashboard has each of these that one of its charts names.
items:
  from: marts.fct_action_items where state <> 'snoozed' and opened_on <= $until
  columns:
    Open: !item action_item_id
    Find: !trade >-
      case
        when service in ('GSD', 'GCF', 'NSCC', 'CBRS', 'Loanet') and subject = reference
          and kind not in ('gcf_break', 'gsd_break', 'nscc_break', 'loan_they_know')
        then service || ' ' || reference
      end
    At stake: !money amount_at_stake
    Service: service
    Item: title
    Reference: subject
    What to do: what_to_do
    Contra: !firm contra_id
    CUSIP: cusip
    Days open: !number age_days
    Due: !date deadline
    Overdue: case when is_overdue then 'Overdue' end
    Owner: coalesce(owner, 'Nobody')
    State: !words state
    Participant: !firm participant_id
    File: file_name
    Record: record_number::text
    Priority: !number priority
    Opened: !date opened_on
  hidden: [Priority, Opened]
  measures:
    Items: !number count(*)
    Total at stake: !money case count(*) when 0 then 0 else sum("At stake") end
    Amounts not known: !number count(*) - count("At stake")
    Overdue items: !number count("Overdue")
    To approve: !number count(*) filter (where "State" = 'Awaiting approval')
  alarms: {Overdue: [Overdue]}

snoozed_items:
  from: marts.fct_action_items where state = 'snoozed' and opened_on <= $until
  columns:
    At stake: !money amount_at_stake
    Service: service
    Item: title
    Contra: !firm contra_id
    CUSIP: cusip
    Owner: coalesce(owner, 'Nobody')
    Participant: !firm participant_id
  measures:
    Total at stake: !money case count(*) when 0 then 0 else sum("At stake") end

# The dashboard gives $last_day.
payment_reasons:
  from: marts.fct_payment_reasons where settlement_date between $day and $last_day
  columns:
    Settles: !date settlement_date
    Money: source
    Participant: !firm participant_id
    Makes it: !words standing
    Why: reason
    Its item: !item action_item_id
    Its file: !file file_id
    Service: service
  hidden: [Service]
  alarms: {Makes it: [Incomplete]}

refused_files:
  from: >-
    marts.fct_files
    where is_open_refusal
      and (business_date between $day and $until or received_on between $day and $until)
  columns:
    Open: !file file_id
    Refused file: file_name
    Note: reason
    For: !date business_date
    Received: !time received_at
    Feed: coalesce(feed, format)
    Service: service
  hidden: [Feed, Service]
  measures:
    Files: !number count(*)
