"""How large a formula may be. Saved formulas must keep working, so these only rise."""

MAX_LENGTH = 5000
"""In characters, with the comments."""
MAX_NESTING = 64
"""Of brackets, and of operations that take each other's result within one line."""
MAX_OPERATIONS = 500
"""Each operator, comma, `=` and pair of brackets counts as one."""
MAX_ENTITIES = 20
MAX_WORK = 10_000
"""The sum of the operations' costs: about a microsecond each on 8,192 pixels."""
MAX_ROWS = 100
"""How many values for each pixel are held at once. On 8,192 pixels, one takes 64 kB."""
