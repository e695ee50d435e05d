"""What accidents cost: per accident by Dow and FEEL, and per year from the cascade."""
