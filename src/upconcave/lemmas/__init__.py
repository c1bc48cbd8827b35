"""The best α in a linearization's inequality, by linear programming."""
