"""Stock trades at NSCC."""
