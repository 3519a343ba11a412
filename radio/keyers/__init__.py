"""Ways of sending CW, one module each."""
