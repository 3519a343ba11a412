"""Everything that the operator can ask for by key or by command."""
