"""The two trains that dry ethanol: their columns stage by stage, their cost and hazards, and a search."""
