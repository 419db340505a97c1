"""The tables of a scene, as typed."""
