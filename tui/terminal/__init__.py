"""The Textual app and the terminal under it: bytes in, changed cells out."""
