"""Estimates of a strip's current, power and energy."""

from collections.abc import Callable
from dataclasses import dataclass

from homeassistant.components.sensor import (
    RestoreSensor,
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import (
    ATTR_UNIT_OF_MEASUREMENT,
    UnitOfElectricCurrent,
    UnitOfEnergy,
    UnitOfPower,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util.unit_conversion import EnergyConverter

from .entity import StripEntity
from .errors import finite_number
from .looks.layout import STRIP
from .runtime.readings import Readings
from .runtime.strip import StripEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class EstimateDescription(SensorEntityDescription):
    """A sensor that shows one of the readings."""

    value_fn: Callable[[Readings], float]


_CURRENT = EstimateDescription(
    key="current",
    translation_key="current",
    device_class=SensorDeviceClass.CURRENT,
    state_class=SensorStateClass.MEASUREMENT,
    native_unit_of_measurement=UnitOfElectricCurrent.MILLIAMPERE,
    suggested_display_precision=0,
    value_fn=lambda readings: round(readings.milliamps, 1),
)
_POWER = EstimateDescription(
    key="power",
    translation_key="power",
    device_class=SensorDeviceClass.POWER,
    state_class=SensorStateClass.MEASUREMENT,
    native_unit_of_measurement=UnitOfPower.WATT,
    suggested_display_precision=1,
    value_fn=lambda readings: round(readings.watts, 2),
)
_ENERGY = EstimateDescription(
    key="energy",
    translation_key="energy",
    device_class=SensorDeviceClass.ENERGY,
    # After a power cut it goes back a little, which TOTAL_INCREASING takes for a reset.
    state_class=SensorStateClass.TOTAL,
    native_unit_of_measurement=UnitOfEnergy.KILO_WATT_HOUR,
    suggested_display_precision=3,
    value_fn=lambda readings: readings.kilowatt_hours,
)


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: StripEntry,
    add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the strip's sensors."""
    strip = entry.runtime_data
    add_entities(
        [
            EstimateSensor(strip, STRIP, _CURRENT),
            EstimateSensor(strip, STRIP, _POWER),
            EnergySensor(strip, STRIP, _ENERGY),
        ]
    )


class EstimateSensor(StripEntity, SensorEntity):
    """A figure worked out from the datasheet."""

    entity_description: EstimateDescription

    def refresh(self) -> object:
        """Take the reading."""
        self._attr_native_value = self.entity_description.value_fn(self.strip.readings)
        return self._attr_native_value


class EnergySensor(EstimateSensor, RestoreSensor):
    """The energy since the strip was added."""

    _before = 0.0

    async def async_added_to_hass(self) -> None:
        """Go on from the last total."""
        if (total := await self._async_last_total()) is not None:
            self._before = total - self.strip.readings.kilowatt_hours
        await super().async_added_to_hass()

    async def _async_last_total(self) -> float | None:
        last = await self.async_get_last_sensor_data()
        if last and (total := finite_number(last.native_value)) is not None:
            return total
        # Home Assistant refuses to show nan, so the state has the last good total.
        if (state := await self.async_get_last_state()) is None:
            return None
        unit = state.attributes.get(ATTR_UNIT_OF_MEASUREMENT)
        shown = finite_number(state.state)
        if shown is None or unit not in EnergyConverter.VALID_UNITS:
            return None
        return finite_number(
            EnergyConverter.convert(shown, unit, UnitOfEnergy.KILO_WATT_HOUR)
        )

    def refresh(self) -> object:
        """Add the reading to the last total."""
        reading = self.entity_description.value_fn(self.strip.readings)
        self._attr_native_value = round(self._before + reading, 5)
        return self._attr_native_value
