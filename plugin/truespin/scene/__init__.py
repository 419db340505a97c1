"""TOML to a machine and back, with all validation of typed input."""
