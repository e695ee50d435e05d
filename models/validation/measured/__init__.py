"""Scores against experiments. The measurements are read from a folder, and are not shipped."""
