"""Decoding files, and the numbers, lists and sheets in them."""
