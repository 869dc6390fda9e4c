"""Each module finds the present causes of some kinds of alert. None of them sends anything."""
