"""Knockon's own functions against figures from outside. Nothing here feeds an analysis."""
