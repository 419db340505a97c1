"""A page as one HTML file that works offline. Style sheets and scripts live in assets/."""
