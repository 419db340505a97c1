"""Model files to solids, and what can be found out from their shape."""
