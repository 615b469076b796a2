"""The shaft as a beam: its geometry, reactions and strength."""
