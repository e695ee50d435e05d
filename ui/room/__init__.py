"""The workshop room, as its presenter and its participants see it."""
