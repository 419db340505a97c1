"""The task panel, and the workbench that opens it."""
