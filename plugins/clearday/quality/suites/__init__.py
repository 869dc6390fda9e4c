"""Great Expectations suites: those made of the edits, and a firm's own on the marts."""
