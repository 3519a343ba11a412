"""The terminal: the command line and the operating screen."""
