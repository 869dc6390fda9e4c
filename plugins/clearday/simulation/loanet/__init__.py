"""Stock loans at Loanet."""
