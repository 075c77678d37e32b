"""Make asyncio's debug mode cheap, and keep its checks.

It notes the stack for every future and callback. The standard library then looks at each
frame's file on disk, which takes half of a typical test's time.
"""

from itertools import islice
from traceback import FrameSummary, StackSummary
from unittest.mock import patch

_extract = StackSummary.extract


def _extract_lazily(frames, *, limit=None, lookup_lines=True, capture_locals=False):
    if capture_locals or (limit or 0) < 0:
        return _extract(
            frames,
            limit=limit,
            lookup_lines=lookup_lines,
            capture_locals=capture_locals,
        )
    return StackSummary(
        FrameSummary(f.f_code.co_filename, line, f.f_code.co_name, lookup_line=False)
        for f, line in islice(frames, limit)
    )


def lazy_stacks():
    """Return a context in which a stack's source is read only when it is shown."""
    # Not extract_stack: asyncio's C code keeps its own reference to that.
    return patch.object(StackSummary, "extract", staticmethod(_extract_lazily))
