"""The hardware: rigs, keyers and their simulators."""
