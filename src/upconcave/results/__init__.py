"""The files in which results are stored, and their columns."""
