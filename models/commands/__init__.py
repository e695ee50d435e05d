"""The command line. Each command returns what it prints, as data for scripts and as text for people."""
