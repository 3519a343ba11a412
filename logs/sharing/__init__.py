"""Several positions at one log: on one Pi, through NATS, or by merging copies."""
