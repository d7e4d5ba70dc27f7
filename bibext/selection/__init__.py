"""Choosing and ordering entries."""
