"""The model of the ground, as tables in one system of metres. build.py has the order of the steps."""

from .build import load_town, model_ground, read_town

__all__ = ["load_town", "model_ground", "read_town"]
