"""Holes in the real solid: what each takes away, where to put them, and the parts once they are cut."""
