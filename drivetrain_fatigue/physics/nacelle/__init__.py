"""What carries the main bearings down to the tower, in WISDEM's two layouts."""
