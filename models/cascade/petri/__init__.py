"""The cascade model as a stochastic Petri net."""
