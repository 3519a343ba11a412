"""The organiser's side: submitted logs set against each other, ranked and awarded."""
