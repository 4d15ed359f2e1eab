"""Files and tables, as features in Python."""
