"""Files and tables, as features in Python. Nothing here writes to the database. Each folder has its own entrance."""
