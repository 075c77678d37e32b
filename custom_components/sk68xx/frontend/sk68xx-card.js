// Registers the card. Home Assistant loads this file on every page.

import { suggestion } from "./options.js";
import { text } from "./text.js";

// The frontend swaps the element registry while it starts, so wait until it has.
await customElements.whenDefined("home-assistant");

if (!customElements.get("sk68xx-card")) {
  const { StripCard } = await import("./card.js");
  customElements.define("sk68xx-card", StripCard);
  (window.customCards ??= []).push({
    type: "sk68xx-card",
    get name() {
      return text("cardName");
    },
    get description() {
      return text("cardDescription");
    },
    preview: true,
    getEntitySuggestion: suggestion,
  });
}
