"""Home Assistant's way in to the flows."""

from homeassistant.config_entries import ConfigEntry, ConfigSubentryFlow, OptionsFlow
from homeassistant.core import callback

from .const import DOMAIN, INDICATOR, SEGMENT
from .flows.indicator import IndicatorFlow
from .flows.options import StripOptionsFlow
from .flows.segment import SegmentFlow
from .flows.wiring_check import WiringCheckSteps


class StripConfigFlow(WiringCheckSteps, domain=DOMAIN):
    """Sets up or reconfigures a strip."""

    VERSION = 1
    MINOR_VERSION = 5

    @staticmethod
    @callback
    def async_get_options_flow(_: ConfigEntry) -> OptionsFlow:
        """Return the options flow."""
        return StripOptionsFlow()

    @classmethod
    @callback
    def async_get_supported_subentry_types(
        cls, _: ConfigEntry
    ) -> dict[str, type[ConfigSubentryFlow]]:
        """Return the flows of segments and indicators."""
        return {SEGMENT: SegmentFlow, INDICATOR: IndicatorFlow}
