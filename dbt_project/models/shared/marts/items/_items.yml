models:
  - name: fct_action_items
    config: {contract: {enforced: true}}
    description: >-
      One row per item that someone should act on, across all services. Leave the snoozed out of
      totals.
    data_tests:
      - unique_key: {arguments: {columns: [action_item_id]}}
    columns:
      - name: action_item_id
        data_type: text
        description: The same on every day and in every build.
      - {name: service, data_type: text, description: "GSD, GCF, NSCC, CBRS, Loanet, Files or yours."}
      - {name: kind, data_type: text, description: "What is wrong, such as loan_mismatch."}
      - name: participant_id
        data_type: text
        description: Our id at the service.
      - name: contra_id
        data_type: text
        description: The other firm, whichever way a transfer goes.
      - {name: cusip, data_type: text, description: The security.}
      - name: reference
        data_type: text
        description: >-
          What to quote: a trade's or contract's reference, a control number, a file or a feed.
      - name: amount_at_stake
        data_type: numeric
        description: Dollars, unsigned; null if not known, and 0 for a notice.
      - {name: opened_on, data_type: date, description: The business date on which it arose.}
      - name: age_days
        data_type: integer
        description: >-
          Calendar days to the latest loaded business date, from 1. A loan break counts compare
          days, a book's break counts books, and a missing file counts to today.
      - {name: deadline, data_type: date, description: "The last day to act, if there is one."}
      - name: is_overdue
        data_type: boolean
        description: The deadline's day is over in New York. A notice never is overdue.
      - {name: what_to_do, data_type: text, description: "The next step, in a sentence."}
      - {name: file_id, data_type: integer, description: The file's id in fct_files.}
      - {name: file_name, data_type: text, description: The file that holds the record.}
      - name: record_number
        data_type: integer
        description: Where the record starts in that file, from 1.
      - name: owner
        data_type: text
        description: The person or team that it was assigned to, else the one that the settings give.
      - {name: state, data_type: text, description: "open, snoozed or awaiting_approval."}
      - {name: last_note, data_type: text, description: The latest note on it.}
      - {name: state_reason, data_type: text, description: "Why it is snoozed, or the request's reason."}
      - {name: snoozed_until, data_type: date, description: The day on which it comes back.}
      - name: priority
        data_type: numeric
        description: >-
          The list's order, highest first: the amount, or a million if that is unknown, plus 100
          million once it is overdue, or 10 million within three days of its deadline.
      - {name: title, data_type: text, description: What every page calls its kind.}
      - name: subject
        data_type: text
        description: Its reference, or in words if that is a code of Clearday's.
      - {name: request, data_type: text, description: "Who asks for what, while it awaits approval."}
      - {name: approved_by, data_type: text, description: "The second person, if there was one."}
      - name: approval_mark
        data_type: text
        description: Says so if the requester made or reset the login that approved.

  - name: dim_item_kinds
    config: {contract: {enforced: true}}
    description: One row per kind of item, among them those of your own that are open.
    data_tests:
      - unique_key: {arguments: {columns: [kind]}}
    columns:
      - {name: kind, data_type: text, description: As in fct_action_items.}
      - {name: title, data_type: text, description: What every page calls it.}
      - name: is_notice
        data_type: boolean
        description: "It only informs: it has no money at stake, and leaves the list in time."

  - name: fct_item_closings
    config: {contract: {enforced: true}}
    description: One row per time that an item left the list.
    data_tests:
      - unique_key: {arguments: {columns: [event_id]}}
    columns:
      - {name: event_id, data_type: bigint, description: The event in fct_item_events.}
      - {name: action_item_id, data_type: text, description: The item.}
      - {name: service, data_type: text, description: Its service.}
      - {name: kind, data_type: text, description: Its kind then.}
      - {name: title, data_type: text, description: What every page calls that kind.}
      - {name: reference, data_type: text, description: Its reference then.}
      - {name: subject, data_type: text, description: As in fct_action_items.}
      - {name: participant_id, data_type: text, description: As in fct_action_items.}
      - {name: contra_id, data_type: text, description: As in fct_action_items.}
      - {name: cusip, data_type: text, description: The security.}
      - {name: amount_at_stake, data_type: numeric, description: Its amount then.}
      - {name: owner, data_type: text, description: Its owner then.}
      - name: opened_at
        data_type: timestamp with time zone
        description: When it last came on the list.
      - {name: closed_at, data_type: timestamp with time zone, description: When it left.}
      - {name: event, data_type: text, description: "closed, resolved, removed or aged_out."}
      - {name: acted_by, data_type: text, description: "The person, or clearday for the data."}
      - {name: note, data_type: text, description: "The reason given, or the file or act that ended it."}
      - name: hours_to_close
        data_type: numeric
        description: Between the two times, with nights, weekends and snoozes.
      - {name: approved_by, data_type: text, description: "The second person, if there was one."}
      - name: approval_mark
        data_type: text
        description: Says so if the requester made or reset the login that approved.

  - name: fct_item_events
    config: {contract: {enforced: true}}
    description: One row per event in an item's life. Rows are only ever added.
    data_tests:
      - unique_key: {arguments: {columns: [event_id]}}
    columns:
      - {name: event_id, data_type: bigint, description: "Its place in the log, with gaps."}
      - {name: action_item_id, data_type: text, description: The item.}
      - name: event
        data_type: text
        description: >-
          opened, changed, resolved, removed, aged_out, assigned, noted, snoozed, close_requested,
          snooze_requested, approved, turned_down, closed or reopened.
      - {name: acted_by, data_type: text, description: "The person, or clearday for the data."}
      - {name: acted_at, data_type: timestamp with time zone, description: When.}
      - name: note
        data_type: text
        description: The note, the reason, the new owner, what changed, or the file or act that ended it.
      - {name: service, data_type: text, description: The item's service.}
      - {name: kind, data_type: text, description: Its kind then.}
      - {name: reference, data_type: text, description: Its reference then.}
      - {name: amount_at_stake, data_type: numeric, description: Its amount then.}
      - {name: owner, data_type: text, description: Its owner after this event.}
      - {name: snoozed_until, data_type: date, description: The day to which it was or is to be snoozed.}
      - {name: hash, data_type: text, description: Its link in the chain.}
      - {name: approved_by, data_type: text, description: "The second person, if there was one."}
      - name: approval_mark
        data_type: text
        description: Says so if the requester made or reset the login that approved.

  - name: fct_audit_log
    config: {contract: {enforced: true}}
    description: >-
      One row per act on files, alerts, settings, extensions or users. Rows are only ever added.
    data_tests:
      - unique_key: {arguments: {columns: [entry_id]}}
    columns:
      - {name: entry_id, data_type: bigint, description: "Its place in the log, from 1."}
      - {name: acted_at, data_type: timestamp with time zone, description: When.}
      - name: acted_by
        data_type: text
        description: The person, or clearday for a changed file that it noticed.
      - name: action
        data_type: text
        description: >-
          adjust, undo_adjustment,
          withdraw, reinstate, replay, upload, download, restore, mend, acknowledge,
          change_settings, change_extension, change_list, add_user, remove_user, change_role,
          change_password, request, approve or turn_down.
      - {name: subject, data_type: text, description: "The file, folder, alert or user."}
      - {name: reason, data_type: text, description: "The reason given, or what was done."}
      - {name: file_id, data_type: integer, description: The file's id in fct_files.}
      - name: sha256
        data_type: text
        description: Of the settings file, extension or list as it then was; null once it is removed.
      - {name: hash, data_type: text, description: Its link in the chain.}
      - name: request_id
        data_type: bigint
        description: Shared by a request, its answer and the act that was approved.
      - {name: requested_act, data_type: text, description: What a request or its answer is about.}
      - {name: amount_at_stake, data_type: numeric, description: "A request's, if it was known."}
      - {name: approved_by, data_type: text, description: "The second person, if there was one."}
      - name: approval_mark
        data_type: text
        description: Says so if the requester made or reset the login that approved.

  - name: item_causes
    description: What is wrong now, and whether it has aged out. Each build compares it with the register.
    data_tests:
      - unique_key: {arguments: {columns: [action_item_id]}}

  - name: registered_items
    description: The items whose cause lasts, closed ones too, as of the last look for missing files.

  - name: tracked_items
    description: The same, with the files that are missing at this moment.

  - name: tracked_items_then
    description: The same, as they stood at the time in the setting clearday.as_of.

  - name: ended_items
    description: The items that have left the register, as they then were.

  - name: service_alerts
    description: The causes for an alert that only a service knows of.

  - name: item_kinds
    description: What each service says of its kinds of item.
