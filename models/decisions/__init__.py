"""Questions that take many analyses: which barrier, which input matters, how sure, which design."""
