"""Rolling contact fatigue life, and the passes over a load set that sum it."""
