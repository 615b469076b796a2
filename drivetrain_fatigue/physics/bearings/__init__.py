"""Bearings: their types, sizes, ratings and rows."""
