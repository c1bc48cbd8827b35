"""`measure`: the checks of one row, called from Python."""
