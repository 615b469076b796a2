"""Finding the lightest design that passes."""
