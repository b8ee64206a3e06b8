"""Exact values as JSON and back, in the one spelling that stored files use."""
