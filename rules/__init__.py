"""What counts: bands, callsigns, rule files and the scorer."""
