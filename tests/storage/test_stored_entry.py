"""The stored entry of version 1.3 opens whole."""

from tests.helpers.rig import BLUE, DARK, RED

from .test_stored_samples import add_sample


async def test_ring_with_a_map(rig, hass):
    hass.states.async_set("cover.garage", "open")
    assert await hass.config_entries.async_setup(add_sample(rig, "v1.3").entry_id)
    await rig.on(color_name="blue")
    assert await rig.wire() == [DARK, *[BLUE] * 14, RED, *[BLUE] * 4]
    assert not rig.issues()
