"""The text of a file of positions that was uploaded with a form."""

from codecs import BOM_UTF16_BE, BOM_UTF16_LE

from homeassistant.components.file_upload import process_uploaded_file
from homeassistant.core import HomeAssistant

from ..outputs import OutputError
from ..shapes.positions import MAX_LENGTH, too_long

# UTF-16 takes two bytes for a character, and two for its mark.
_MOST_BYTES = 2 * MAX_LENGTH + 2


def take_positions_file(hass: HomeAssistant, file_id: str) -> str:
    """Read an upload and delete it, or raise OutputError. This blocks."""
    try:
        with process_uploaded_file(hass, file_id) as path, path.open("rb") as file:
            content = file.read(_MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise OutputError("positions_file_gone") from error
    is_utf_16 = content.startswith((BOM_UTF16_LE, BOM_UTF16_BE))
    # In another encoding only names and titles suffer, and none of them is used.
    text = content.decode("utf-16" if is_utf_16 else "utf-8-sig", "replace")
    if "\0" in text or not text.strip():
        raise OutputError("positions_file_not_text")
    if len(content) > _MOST_BYTES or len(text) > MAX_LENGTH:
        raise too_long()
    return text
