"""What an effect breaks: probits, thresholds, and the chance for each source and target."""
