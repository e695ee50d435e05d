"""The cascade model as a dynamic Bayesian network."""
