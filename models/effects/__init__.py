"""How far an accident reaches. Every model ends in an effect curve."""
