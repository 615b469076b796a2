"""Loads from the turbine itself, for a case that has no runs."""
