// All that the card says, in the language that Home Assistant gives the page.

const LANGUAGES = ["en", "de", "es", "fr", "nl"];
const page = document.documentElement;

async function load(language) {
  const response = await fetch(new URL(`translations/${language}.json`, import.meta.url));
  return response.json();
}

const english = await load("en");
let texts = english;
let current = "en";

// It fires "change" once the texts of another language are there.
export const languageEvents = new EventTarget();

async function followPage() {
  const wanted = LANGUAGES.find((each) => each === page.lang.split("-")[0]) ?? "en";
  if (wanted === current) return;
  current = wanted;
  const loaded = await load(wanted).catch(() => english);
  if (wanted !== current) return;
  texts = loaded;
  languageEvents.dispatchEvent(new Event("change"));
}

new MutationObserver(followPage).observe(page, { attributeFilter: ["lang"] });
await followPage();

export function text(key, values = {}) {
  return (texts[key] ?? english[key]).replace(/{(\w+)}/g, (_, name) => values[name]);
}

// For a key that is made of a name from the integration, which may be newer than these texts.
export const textOr = (key, fallback) => (key in english ? text(key) : fallback);

export function decimal(number) {
  const digits = { minimumFractionDigits: 1, maximumFractionDigits: 1, useGrouping: false };
  return number.toLocaleString(current, digits);
}

// Fills in the elements that name a text: as their content, their label or their hint.
export function translate(root) {
  for (const element of root.querySelectorAll("[data-text], [data-label], [data-hint]")) {
    const { text: content, label, hint } = element.dataset;
    if (content) element.textContent = text(content);
    if (label) element.title = element.ariaLabel = text(label);
    if (label && element.hasAttribute("placeholder")) element.placeholder = text(label);
    if (hint) element.title = text(hint);
  }
}
