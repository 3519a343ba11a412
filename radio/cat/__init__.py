"""CAT protocols, one module each. Every module but `sim` offers a class named `Driver`."""
