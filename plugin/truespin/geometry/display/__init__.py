"""Shapes for pictures. No result is ever computed from them."""
