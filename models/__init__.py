"""The Knockon engine: pure functions from a study to its risk, with no user interface."""
