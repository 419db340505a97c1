"""STEP and IGES through OpenCascade. Importing any module in here loads it, which takes most of a second."""
