"""What was worked: the journal, the profile and the file formats."""
