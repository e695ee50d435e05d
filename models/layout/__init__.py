"""Where the units should stand: the costs of a layout, its limits, and the searches for a better one."""
