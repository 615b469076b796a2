"""Hub loads estimated from a tabulated rotor, for a turbine that has no simulated runs."""
