"""Frames the formats whose records are all of one length: NSCC, CBRS and Loanet."""
