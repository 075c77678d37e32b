"""Pictures and fonts."""
