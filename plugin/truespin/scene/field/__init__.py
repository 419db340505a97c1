"""Field files: trial runs as TOML or CSV."""
