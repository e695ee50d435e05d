"""Expert judgement: opinions in words as probabilities, and the two fuzzy systems."""
