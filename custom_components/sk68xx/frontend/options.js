// The card's options: their defaults, their checks and their visual editor.

import { text } from "./text.js";

const MOST_PIXELS = 8192;
const CHOICES = { layout: ["line", "wrap"], controls: ["folded", "open", "hidden"] };
const SWITCHES = ["show_segments", "show_power", "show_paint"];

export function readOptions(config) {
  const options = { layout: "line", ...config };
  options.controls ??= "folded";
  for (const name of SWITCHES) options[name] ??= true;
  if (typeof options.entity !== "string" || !options.entity.startsWith("light.")) {
    throw new Error(text("needsLight"));
  }
  if (!CHOICES.layout.includes(options.layout)) throw new Error(text("badLayout"));
  if (!CHOICES.controls.includes(options.controls)) throw new Error(text("badControls"));
  const columns = options.columns ?? 1;
  if (!Number.isInteger(columns) || columns < 1 || columns > MOST_PIXELS) {
    throw new Error(text("badColumns", { most: MOST_PIXELS }));
  }
  return options;
}

const isOurLight = (entity) => entity?.platform === "sk68xx" && entity.entity_id.startsWith("light.");
const startingWith = (entity) => ({ entity, controls: "folded", layout: "line" });

export function firstOptions(hass) {
  const lights = Object.values(hass.entities).filter(isOurLight);
  const strip = lights.find((light) => !hass.devices[light.device_id]?.via_device_id);
  return startingWith((strip ?? lights[0])?.entity_id ?? "");
}

// What the dashboard offers under "By entity".
export function suggestion(hass, entityId) {
  if (!isOurLight(hass.entities[entityId])) return null;
  return { config: { type: "custom:sk68xx-card", ...startingWith(entityId) } };
}

function choiceField(name) {
  const options = CHOICES[name].map((value) => ({ value, label: text(`${name}_${value}`) }));
  return { name, selector: { select: { options, mode: "list" } } };
}

export function editorForm() {
  return {
    schema: [
      {
        name: "entity",
        required: true,
        selector: { entity: { filter: { integration: "sk68xx", domain: "light" } } },
      },
      { name: "title", selector: { text: {} } },
      choiceField("controls"),
      choiceField("layout"),
      { name: "columns", selector: { number: { min: 1, max: MOST_PIXELS, mode: "box" } } },
      ...SWITCHES.map((name) => ({ name, default: true, selector: { boolean: {} } })),
    ],
    computeLabel: (field) => text(`option_${field.name}`),
  };
}
