"""What is said to the lights."""
