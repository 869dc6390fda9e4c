models:
  - {name: adjusted_references, description: "The adjusted records that count, with their references."}
  - {name: files__references, description: What finds an adjusted record.}
  - {name: files__story, description: "Who adjusted a record of this reference, and why."}

  - name: files__findings
    description: The warning that a file repeats records of another.

  - name: files__kinds
    description: The kinds of item that any service's files can have.

  - name: files__items
    description: The faults of files, and the rejected records that nothing has made good.

  - name: file_faults
    description: The items about whole files.

  - name: cut_files
    description: The files whose last row, total or trailer suggests that they are not whole.

  - name: rejected_records
    description: What each service says of its rejected records.

  - name: missing_file_causes
    description: The files that have not come. The clock opens these, with no build.

  - name: missing_files
    description: Each file that a feed's deadline or a FICC participant's habit shows to be missing.

  - name: absent_files
    description: The format, participant and day of each refused, failed or missing file.
