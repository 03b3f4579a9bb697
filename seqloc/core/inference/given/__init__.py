"""Does distance matter in a given order, beyond what the vertices themselves explain?"""
