"""Specs as people write them."""
