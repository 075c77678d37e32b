"""The steps that set up or reconfigure a strip, and say what it still needs."""

from collections.abc import Mapping
from math import ceil
from typing import Any

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigEntryState,
    ConfigFlow,
    ConfigFlowContext,
    ConfigFlowResult,
)
from homeassistant.exceptions import ConfigEntryError
import probatio as vol

from ..const import DOMAIN
from ..ha.issues import TEST_PENDING, manual_page, placeholders, text_key
from ..outputs import Output, OutputError, Problem
from ..protocol.chips import CHIPS
from ..setup.output_check import async_get_host, async_inspect_output
from ..setup.settings import Settings
from .addresses import clean_device, clean_receiver
from .fields import check_numbers, read_name
from .library_steps import LibrarySteps
from .new_length import check_length, options_for
from .problems import form_errors, refusal
from .setup_forms import (
    PIXEL_COUNT,
    PIXEL_CURRENT,
    STRIP_FIELDS,
    connection_schema,
    find_devices,
    possible_outputs,
    recommended_output,
    starting_limit,
    strip_schema,
    with_field,
)

# The answers are right, but the machine is not ready. The strip is saved, and waits.
_WAITS_FOR = (
    "boot_settings",
    "bufsiz",
    "no_permission",
    "not_passed_in",
    "not_privileged",
    "pio_driver_failed",
)
# These are better than their defaults, which must leave an older strip as it was.
_OPTIONS_OF_A_NEW_STRIP = {"even_whites": True}
_DATASHEET_VOLTS = 5
_STEPS_AFTER_A_COUNT = ("connection", "test_count")


class SetupSteps(LibrarySteps[ConfigFlowContext, ConfigFlowResult], ConfigFlow):
    """Asks about the strip and its connection, then gives advice and instructions."""

    def __init__(self) -> None:
        self.data: dict[str, Any] = {}
        self.name = ""
        self._devices: dict[str, dict[str, str]] = {}
        self._notices: list[Problem] = []
        self._must_wait = False
        self._length_warning: Problem | None = None

    @property
    def entry(self) -> ConfigEntry | None:
        """Return the entry that is being reconfigured, if any."""
        return (
            self._get_reconfigure_entry() if self.source == SOURCE_RECONFIGURE else None
        )

    @property
    def settings(self) -> Settings:
        """Return the answers so far."""
        return Settings.from_values(self.data)

    def show(
        self,
        step_id: str,
        schema: vol.Schema | None,
        problem: Problem | None = None,
        **details: object,
    ) -> ConfigFlowResult:
        """Show a form, with a problem as the error of its field if there is one."""
        if problem:
            problem = with_field(problem, self.data.get("output", ""))
        elif step_id in _STEPS_AFTER_A_COUNT:
            problem = self._length_warning
        details |= {
            "wiring": manual_page(self.hass, "wiring"),
            **(problem.details if problem else {}),
        }
        return self.async_show_form(
            step_id=step_id,
            data_schema=schema,
            errors=form_errors(problem, schema.schema if schema else ()) or None,
            description_placeholders=placeholders(self.host, Problem(step_id, details)),
            last_step=schema is None and self._must_wait and len(self._notices) == 1,
        )

    async def async_look_at_host(self) -> None:
        """Find the board and its devices."""
        self.host = await async_get_host(self.hass)
        self._devices = await self.hass.async_add_executor_job(find_devices, self.host)

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask what the strip is."""
        await self.async_look_at_host()
        if user_input is None:
            return await self._async_show_strip()
        try:
            await self._async_take_strip(user_input)
        except OutputError as error:
            return await self._async_show_strip(error.problem, user_input)
        return await self.async_step_connection()

    async def _async_show_strip(
        self, problem: Problem | None = None, typed: Mapping[str, Any] | None = None
    ) -> ConfigFlowResult:
        entry, run = self.entry, self.hass.async_add_executor_job
        present = entry.data["output"] if entry else None
        outputs = await run(possible_outputs, self.host, present)
        recommended = await run(recommended_output, self.host)
        schema = strip_schema(outputs, recommended)
        schema = self.add_suggested_values_to_schema(schema, typed or self._answers())
        step_id = (
            "yellow" if self.host.is_yellow else "reconfigure" if entry else "user"
        )
        return self.show(step_id, schema, problem, recommended=recommended.upper())

    async_step_yellow = async_step_user

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask the same again, with the present answers filled in."""
        return await self.async_step_user(user_input)

    def _answers(self) -> dict[str, Any]:
        """Return the answers so far, which begin as those that are stored."""
        if self.data:
            return {"name": self.name, **self.data}
        return {"name": entry.title, **entry.data} if (entry := self.entry) else {}

    async def _async_take_strip(self, answers: dict[str, Any]) -> None:
        """Keep the first form's answers, or raise OutputError."""
        name = read_name(answers)
        await self._async_check_count(answers)
        before = self._answers()
        if before.get("output") != answers["output"]:
            before.pop("device", None)
            before.pop("port", None)
        if len(before.get("color_order", "")) != CHIPS[answers["chip"]].die_count:
            before.pop("color_order", None)
        self.name = name
        self.data = {k: v for k, v in (before | answers).items() if k != "name"}
        # A limit that nobody has chosen follows the strip. The next form shows it.
        if not before or before.get("max_current_ma") == starting_limit(before):
            self.data["max_current_ma"] = starting_limit(self.data)

    async def _async_check_count(self, data: Mapping[str, Any]) -> None:
        """Raise OutputError if the count is out of range, or the entry does not fit it."""
        PIXEL_COUNT.check("pixel_count", data["pixel_count"])
        if entry := self.entry:
            self._length_warning = await self.hass.async_add_executor_job(
                check_length, entry, data
            )

    async def async_step_connection(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask how the strip is connected, and check that this can work."""
        if user_input is None:
            return self.show_connection()
        try:
            self._take_connection(user_input)
        except OutputError as error:
            return self.show_connection(error.problem, user_input)
        if self._lacks_pixel_current():
            return await self.async_step_pixel_current()
        return await self.async_review()

    def _take_connection(self, answers: dict[str, Any]) -> None:
        """Keep the second form's answers, or raise OutputError."""
        check_numbers(connection_schema(self.settings, self._devices).schema, answers)
        self.data = {key: self.data[key] for key in ("output", "chip", "pixel_count")}
        self.data |= answers
        if "gpio" in self.data:
            self.data["gpio"] = int(self.data["gpio"])
        if "device" in self.data:
            self.data["device"] = clean_device(self.data["device"])
        if "host" in self.data:
            self.data["host"], port = clean_receiver(self.data["host"])
            self.data["port"] = port or self.data["port"]

    def _lacks_pixel_current(self) -> bool:
        """Return whether a new voltage comes without the current that goes with it."""
        stored = self.entry.data if self.entry else {}
        known_volts = (_DATASHEET_VOLTS, stored.get("supply_volts"))
        return (
            self.data["supply_volts"] not in known_volts
            and "full_pixel_ma" not in self.data
        )

    async def async_step_pixel_current(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask what a pixel draws. It may stay empty, since not everybody can find out."""
        schema, problem = (
            vol.Schema({vol.Optional("full_pixel_ma"): PIXEL_CURRENT}),
            None,
        )
        if user_input is not None:
            try:
                check_numbers(schema.schema, user_input)
            except OutputError as error:
                problem = error.problem
            else:
                self.data |= user_input
                return await self.async_review()
        schema = self.add_suggested_values_to_schema(schema, user_input)
        volts = f"{self.settings.supply_volts:g}"
        return self.show("pixel_current", schema, problem, volts=volts)

    def show_connection(
        self, problem: Problem | None = None, typed: Mapping[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show the second form."""
        settings = self.settings
        full = settings.wiring.chip.full_draw(settings.pixel_count)
        schema = connection_schema(settings, self._devices)
        if typed:
            # A current that was emptied must not come back.
            typed = {"full_pixel_ma": None, **typed}
        return self.show(
            "connection",
            self.add_suggested_values_to_schema(schema, typed),
            problem,
            full_ma=ceil(full),
            full_watts=f"{settings.watts(full):.1f}",
            start_ma=starting_limit(self.data),
        )

    async def _async_go_back(self, problem: Problem) -> ConfigFlowResult:
        """Show the form in which a problem can be put right. A flow has no Back button."""
        if with_field(problem, self.data["output"]).field in STRIP_FIELDS:
            return await self._async_show_strip(problem)
        return self.show_connection(problem)

    async def async_check(self) -> tuple[Problem | None, list[Problem]]:
        """Return what the machine lacks, and warnings. Raise if the answers are wrong."""
        await self._async_check_count(self.data)
        settings = self.settings
        idle = ceil(settings.wiring.chip.idle_draw(settings.pixel_count))
        if 0 < settings.max_current_ma < idle:
            raise refusal("max_current_ma", "budget_below_idle", idle=idle)
        output, lack, warnings = await async_inspect_output(
            self.hass, settings, self.host
        )
        if lack and lack.key not in (*_WAITS_FOR, "pwm_library"):
            raise OutputError.of(lack)
        for other in self.hass.config_entries.async_entries(DOMAIN):
            if other is not self.entry and await self.hass.async_add_executor_job(
                _share_a_pin, output, other
            ):
                raise OutputError("in_use", other=other.title)
        return lack, warnings

    async def async_review(self) -> ConfigFlowResult:
        """Check the answers, and go on to whatever they call for."""
        try:
            lack, warnings = await self.async_check()
        except OutputError as error:
            return await self._async_go_back(error.problem)
        return await self.async_explain(*warnings, *filter(None, [lack]))

    async def async_after_build(self) -> ConfigFlowResult:
        """Look again, now that the library is there."""
        return await self.async_review()

    async def async_explain(self, *problems: Problem) -> ConfigFlowResult:
        """Show each problem as a step. What takes a reboot comes last."""
        if any(each.key == "pwm_library" for each in problems):
            return await self.async_step_library()
        self._notices = sorted(problems, key=lambda each: each.key == "boot_settings")
        self._must_wait = any(each.key in _WAITS_FOR for each in problems)
        return await self._async_step_notice()

    async def async_explain_failure(self, problem: Problem) -> ConfigFlowResult:
        """Show a problem that only driving the strip has brought to light."""
        if problem.key in (*_WAITS_FOR, "pwm_library"):
            return await self.async_explain(problem)
        return await self._async_go_back(problem)

    async def _async_step_notice(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        if user_input is not None:
            del self._notices[:1]
        if self._notices:
            notice = self._notices[0]
            return self.show(text_key(self.host, notice), None, None, **notice.details)
        if self._must_wait or self.data["output"] == "virtual":
            return await self.async_step_finish()
        return await self.async_step_offer_test()

    # Only a step's description is Markdown, so each text needs a step of its name.
    async_step_bufsiz = _async_step_notice
    async_step_core_clock_unknown = _async_step_notice
    async_step_i2s_clash = _async_step_notice
    async_step_no_dma = _async_step_notice
    async_step_no_permission = _async_step_notice
    async_step_not_a_pi = _async_step_notice
    async_step_not_passed_in = _async_step_notice
    async_step_not_privileged = _async_step_notice
    async_step_pio_driver_failed = _async_step_notice
    async_step_pio_unchecked = _async_step_notice
    async_step_prepare_container = _async_step_notice
    async_step_prepare_os = _async_step_notice
    async_step_prepare_os_pi_5 = _async_step_notice
    async_step_prepare_other = _async_step_notice

    async def async_step_offer_test(self, _user_input: None = None) -> ConfigFlowResult:
        """Offer to look at the strip."""
        return self.async_show_menu(
            step_id="offer_test", menu_options=["test", "finish"]
        )

    async def async_step_finish(self, _user_input: None = None) -> ConfigFlowResult:
        """Store the strip."""
        try:
            await self.async_check()  # Another flow may have taken the pin meanwhile.
        except OutputError as error:
            return await self._async_go_back(error.problem)
        data = self.data | ({TEST_PENDING: True} if self._must_wait else {})
        if (entry := self.entry) is None:
            return self.async_create_entry(
                title=self.name, data=data, options=_OPTIONS_OF_A_NEW_STRIP
            )
        options = await self.hass.async_add_executor_job(options_for, entry, data)
        result = self.async_update_and_abort(
            entry, title=self.name, data=data, options=options
        )
        if entry.state is not ConfigEntryState.LOADED:
            # It has no update listener now.
            self.hass.config_entries.async_schedule_reload(entry.entry_id)
        return result


def _share_a_pin(output: Output, entry: ConfigEntry) -> bool:
    try:
        other = Settings.of(entry)
    except ConfigEntryError:  # It cannot start, so it holds no pin.
        return False
    return bool(output.resources() & other.make_output(output.host).resources())
