"""One design, rated: what every study reads."""
