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

from ..outputs import OutputError, Problem
from ..setup.settings import RING, Settings, subentries_of
from .fields import Number, check_numbers, read_name
from .problems import form_errors, refusal


class PixelRangeFlow(ConfigSubentryFlow):
    """Asks for a name, a range and `fields`, to add a subentry or to edit one."""

    most: int
    fields: Mapping[Any, Any]
    may_omit_last = False
    may_cross_seam = False

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Add one."""
        if len(subentries_of(self._get_entry(), self._subentry_type)) >= self.most:
            return self.async_abort(
                reason="too_many", description_placeholders={"most": str(self.most)}
            )
        return await self._async_ask(user_input)

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Edit one."""
        return await self._async_ask(user_input)

    @property
    def stored(self) -> dict[str, Any]:
        """Return the present answers of the subentry that is being edited, if any."""
        if self.source != SOURCE_RECONFIGURE:
            return {}
        subentry = self._get_reconfigure_subentry()
        answers = {"name": subentry.title, **subentry.data}
        if self.may_omit_last and answers["last"] == answers["first"]:
            # Filled in, it would stay behind when the first pixel is moved.
            del answers["last"]
        return answers

    @property
    def _settings(self) -> Settings:
        entry = self._get_entry()
        return Settings.from_values({**entry.data, **entry.options})

    @property
    def _last_pixel(self) -> int:
        return self._settings.light_count - 1

    def read(self, typed: dict[str, Any]) -> dict[str, Any]:
        """Return the answers as they are stored, or raise OutputError."""
        answers = {"last": typed["first"], **typed}
        answers["name"] = read_name(typed)
        last_pixel = self._last_pixel
        for end in ("first", "last"):
            if answers[end] > last_pixel:
                raise refusal(end, "outside")
            Number(0, last_pixel).check(end, answers[end])
        may_cross = self.may_cross_seam and self._settings.shape == RING
        if answers["first"] > answers["last"] and not may_cross:
            raise refusal("last", "backwards")
        check_numbers(self.fields, answers)
        return answers

    async def async_take(self, typed: dict[str, Any]) -> SubentryFlowResult:
        """Go on from the first form, or raise OutputError."""
        return self.store(self.read(typed))

    def store(self, answers: dict[str, Any]) -> SubentryFlowResult:
        """Add or update the subentry."""
        data = dict(answers)
        name = data.pop("name")
        if self.source != SOURCE_RECONFIGURE:
            return self.async_create_entry(title=name, data=data)
        return self.async_update_and_abort(
            self._get_entry(), self._get_reconfigure_subentry(), title=name, data=data
        )

    async def _async_ask(self, typed: dict[str, Any] | None) -> SubentryFlowResult:
        if typed is None:
            return self.show(self.stored)
        try:
            return await self.async_take(typed)
        except OutputError as error:
            return self.show(typed, error.problem)

    def show(
        self, values: dict[str, Any], problem: Problem | None = None
    ) -> SubentryFlowResult:
        """Show the first form."""
        last = self._last_pixel
        end = (
            vol.Optional("last")
            if self.may_omit_last
            else vol.Required("last", default=last)
        )
        fields = {
            vol.Required("name"): TextSelector(),
            vol.Required("first", default=0): Number(0, last),
            end: Number(0, last),
            **self.fields,
        }
        return self.async_show_form(
            step_id="reconfigure" if self.source == SOURCE_RECONFIGURE else "user",
            data_schema=self.add_suggested_values_to_schema(vol.Schema(fields), values),
            errors=form_errors(problem, fields),
            description_placeholders={"last_pixel": str(last)}
            | (problem.placeholders if problem else {}),
        )
