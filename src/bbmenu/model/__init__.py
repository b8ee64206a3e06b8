"""Exact numbers and arrays, mechanisms, ambiguity and terms. Nothing here reads or prints."""
