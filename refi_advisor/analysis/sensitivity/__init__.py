"""What each decision costs and what each limit is worth."""
