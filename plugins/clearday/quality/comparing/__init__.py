"""For `check`: the edits that compare files, which a run leaves to the marts."""
