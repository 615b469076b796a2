"""A site's wind and turbulence."""
