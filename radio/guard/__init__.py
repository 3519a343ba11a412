"""The guard process, which times line keying and releases the key if the logger dies.

guard_process runs by itself and may import nothing of Noroshi; client talks to it.
"""
