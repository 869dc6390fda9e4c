models:
  - name: int_findings_across_files
    description: The warnings that come and go with other files.

  - name: int_repeats
    description: The pairs of loaded files that have records in common, which therefore count twice.

  - name: int_files_alike
    description: The pairs of loaded files that have records with the same bytes.
