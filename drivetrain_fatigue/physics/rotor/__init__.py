"""A rigid, quasi-steady rotor in turbulent wind: what estimated hub loads are made from."""
