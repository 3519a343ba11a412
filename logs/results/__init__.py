"""The submitted logs of a contest: reading them, and writing the results."""
