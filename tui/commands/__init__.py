"""The table of actions, the key map, and the parsing and completion of typed commands.

This is data without Textual. What each action does belongs in tui.actions.
"""
