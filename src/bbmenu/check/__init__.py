"""The checker. Its findings are numbers and codes, and it imports no solver and no repair."""
