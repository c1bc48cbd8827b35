"""A recipe and a probe go in; points, fits and verdicts come out. No files or settings."""
