"""Workshop rooms: who is in one, what they are asked, and who may steer."""
