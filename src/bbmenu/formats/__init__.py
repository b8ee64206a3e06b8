"""Stored menus and receipts, in every format that was ever released."""
