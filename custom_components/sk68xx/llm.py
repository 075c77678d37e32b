"""Offer LLM agents two tools: one that sets an effect, and one that writes a new one."""

from typing import override

from homeassistant.components.homeassistant import async_should_expose
from homeassistant.components.llm import LLMTools
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.llm import (
    LLM_API_ASSIST,
    IntentTool,
    LLMContext,
    Tool,
    ToolAnnotations,
    ToolInput,
    ToolResult,
)
import probatio as vol

from .actions.effects import async_save
from .const import DOMAIN
from .effects.palettes import DEFAULT_PALETTE, PALETTES
from .intent import SetEffectHandler, async_match_lights, async_our_lights
from .voice.formula_guide import FORMULA_GUIDE

_TARGETS = ("name", "area", "floor")
# The agent has written its pace and its colours into the formula, for these settings.
_AS_WRITTEN = {"speed": 50, "intensity": 50, "palette": DEFAULT_PALETTE}


@callback
def async_get_tools(
    hass: HomeAssistant, llm_context: LLMContext, api_id: str
) -> LLMTools | None:
    """Return the tools if any of our lights is exposed."""
    assistant = llm_context.assistant
    if api_id != LLM_API_ASSIST or not any(
        assistant and async_should_expose(hass, assistant, state.entity_id)
        for state in async_our_lights(hass)
    ):
        return None
    handler = SetEffectHandler()
    name = f"{DOMAIN}__{handler.intent_type}"
    return LLMTools(
        tools=[IntentTool(name, handler, integration=DOMAIN), WriteEffectTool()]
    )


class WriteEffectTool(Tool):
    """Saves a formula, and shows it on the exposed lights of a name, an area or a floor."""

    name = f"{DOMAIN}__Sk68xxWriteEffect"
    description = FORMULA_GUIDE
    integration = DOMAIN
    annotations = ToolAnnotations(idempotent=True, open_world=False)
    parameters = vol.Schema(
        {
            vol.Optional("name", description="The light's name"): cv.string,
            vol.Optional("area"): cv.string,
            vol.Optional("floor"): cv.string,
            vol.Required("effect_name", description="A few words"): cv.string,
            vol.Required("formula"): cv.string,
            vol.Optional(
                "palette",
                description=f"For palette() and gradient(): {', '.join(PALETTES)}",
            ): cv.string,
        }
    )

    @override
    async def async_call(
        self, hass: HomeAssistant, tool_input: ToolInput, llm_context: LLMContext
    ) -> ToolResult:
        """Return what was done, or a mistake for the agent to correct."""
        # Some models fill in every field, and leave those empty that they do not mean.
        given = self.parameters({k: v for k, v in tool_input.tool_args.items() if v})
        if given.keys().isdisjoint(_TARGETS):
            return ToolResult({"error": "Give a name, an area or a floor"}, error=True)
        assistant, context = llm_context.assistant, llm_context.context
        lights = async_match_lights(hass, given, assistant)
        data = {key: given[key] for key in ("formula", "palette") if key in given}
        data["name"] = given["effect_name"]
        try:
            effect = await async_save(
                ServiceCall(hass, DOMAIN, "save_effect", data, context), assistant
            )
        except ServiceValidationError as error:
            return ToolResult({"error": str(error)}, error=True)
        shown = {ATTR_ENTITY_ID: [each.entity_id for each in lights], "effect": effect}
        await hass.services.async_call(
            DOMAIN, "set_effect", shown | _AS_WRITTEN, blocking=True, context=context
        )
        return ToolResult({"effect": effect, "lights": [each.name for each in lights]})
