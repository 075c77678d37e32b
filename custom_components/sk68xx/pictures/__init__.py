"""Decoding and scaling pictures, and the fonts."""
