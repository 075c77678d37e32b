"""What is on disk: the formats, their migrations, and the pictures."""
