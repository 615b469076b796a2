"""Bearings described by their rollers: ratings, load distribution, contact pressure and reference life."""
