"""How an accident spreads: one stochastic model, with a sampler, a Bayesian network and a Petri net."""
