"""What the forms of segments and indicators share: a name for a range of pixels."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.helpers.selector import TextSelector
import probatio as vol

from ..const import MAX_PIXELS
from ..runtime.settings import Settings, subentries_of
from .fields import Number, clean_name


class PixelRangeFlow(ConfigSubentryFlow):
    """Asks for a name, a range and `fields`, to add a subentry or to edit one."""

    most: int
    fields: Mapping[Any, Any]
    may_omit_last = False

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Add one."""
        if len(subentries_of(self._get_entry(), self._subentry_type)) >= self.most:
            return self.async_abort(
                reason="too_many", description_placeholders={"most": str(self.most)}
            )
        return await self._async_ask("user", user_input)

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Edit one."""
        return await self._async_ask("reconfigure", user_input)

    @property
    def stored(self) -> dict[str, Any]:
        """Return the present answers of the subentry that is being edited, if any."""
        if self.source != SOURCE_RECONFIGURE:
            return {}
        subentry = self._get_reconfigure_subentry()
        return {"name": subentry.title, **subentry.data}

    async def async_take(self, answers: dict[str, Any]) -> SubentryFlowResult:
        """Go on from valid answers."""
        return self.store(answers)

    def store(self, answers: dict[str, Any]) -> SubentryFlowResult:
        """Add or update the subentry."""
        data = dict(answers)
        name = data.pop("name")
        if self.source != SOURCE_RECONFIGURE:
            return self.async_create_entry(title=name, data=data)
        return self.async_update_and_abort(
            self._get_entry(), self._get_reconfigure_subentry(), title=name, data=data
        )

    async def _async_ask(
        self, step_id: str, answers: dict[str, Any] | None
    ) -> SubentryFlowResult:
        entry = self._get_entry()
        last = Settings.from_values({**entry.data, **entry.options}).light_count - 1
        errors = {}
        if answers is not None:
            answers = {"last": answers["first"]} | answers
            if not (name := clean_name(answers["name"])):
                errors["name"] = "bad_name"
            elif max(answers["first"], answers["last"]) > last:
                errors["first" if answers["first"] > last else "last"] = "outside"
            elif answers["first"] > answers["last"]:
                errors["last"] = "backwards"
            else:
                return await self.async_take(answers | {"name": name})
        # The range is checked above, where errors can be translated.
        pixel = Number(0, MAX_PIXELS)
        end = (
            vol.Optional("last")
            if self.may_omit_last
            else vol.Required("last", default=last)
        )
        schema = vol.Schema(
            {
                vol.Required("name"): TextSelector(),
                vol.Required("first", default=0): pixel,
                end: pixel,
                **self.fields,
            }
        )
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(
                schema, answers or self.stored
            ),
            errors=errors,
            description_placeholders={"last_pixel": str(last)},
        )
