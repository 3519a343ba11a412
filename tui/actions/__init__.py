"""What each key and typed command does, and the dispatcher that runs them.

An action changes the operating state, or opens a screen or a view.
"""
