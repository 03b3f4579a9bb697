"""The graph and the order, and how users' objects become them.

Nothing here reads a file or measures locality.
"""
