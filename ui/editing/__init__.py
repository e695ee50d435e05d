"""Forms and tables that edit any part of the study, driven by its fields' declarations."""
