"""What an organiser would hold against an entry."""
