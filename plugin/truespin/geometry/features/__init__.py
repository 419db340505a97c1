"""What is found out from shape: the spin axis, seats for corrections, resolution, pins and bores."""
