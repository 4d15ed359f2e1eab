"""The model of the ground, as tables in one system of metres."""
