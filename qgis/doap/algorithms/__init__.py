"""One file for each algorithm, and those that they share."""
