"""The question, as SQL and in words, and its answer."""
