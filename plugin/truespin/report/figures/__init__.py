"""What only the HTML report of a study shows. Nothing here is imported unless one is asked for."""
