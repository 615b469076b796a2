"""Dual numbers, compiling and vector maths. Nothing here knows of turbines."""
