"""The hardware: rig control, CW keyers and their simulators.

This package knows nothing of contests. The rest of Noroshi uses it through controller.
"""
