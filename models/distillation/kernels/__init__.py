"""The compiled part: activities, two liquids, the equations of the stages, and their solution."""
