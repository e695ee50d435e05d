"""The sections of the pages. Each calls the engine and shows what it returns."""
