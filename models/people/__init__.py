"""Harm to people. Deaths are never turned into money."""
