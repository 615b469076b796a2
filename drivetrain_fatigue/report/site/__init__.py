"""The report of `site`."""
