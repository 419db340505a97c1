"""A result to terminal text, JSON or HTML. Nothing here computes physics."""
