"""Each topic of a result as sections of a page, which the terminal and the HTML report both show."""
