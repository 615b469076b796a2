"""Fatigue of the turning shaft: S-N curves, stresses, the rainflow count, and frozen cycles for the optimiser."""
