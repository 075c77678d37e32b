"""Frames coming in: listening, assembling, and naming a mismatch with the sender."""
