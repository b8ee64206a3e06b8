"""Sentences, tables, plots and exports. Nothing here decides a verdict."""
