"""What happens at the operating desk, apart from how it is drawn."""
