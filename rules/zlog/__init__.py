"""From a zLog contest definition to a rule file."""
