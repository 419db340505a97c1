"""Text to SI and back.

The table is our own because general libraries misread workshop spellings without an error:
pint takes `50 Hz` for 50 rad/s, `1,5 mm` for 15 mm and `1 1/2 in` for half an inch.
"""
