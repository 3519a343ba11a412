"""One module for each file format that logs are exported to or imported from."""
