"""The compiled inner loops of the searches. Callers own every array, the random state included."""
