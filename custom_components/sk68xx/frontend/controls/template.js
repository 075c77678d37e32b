// The controls' markup. Nothing that a user wrote is ever put into it.

import { STYLE } from "./style.js";

export const TEMPLATE = `
<style>${STYLE}</style>
<div id="target">
  <button id="power" role="switch" data-label="power" aria-describedby="name">
    <ha-icon icon="mdi:power"></ha-icon>
  </button>
  <div id="summary" aria-live="polite"><div id="name"></div><div id="status"></div></div>
  <button id="whole" class="flat" data-text="wholeStrip"></button>
</div>
<p id="locked" class="hint" data-text="readOnly"></p>
<div id="brightness"></div>
<p id="elsewhere" class="hint" role="status"></p>
<div id="tabbed"></div>
<div id="tuning"></div>
<div id="footer">
  <label id="style-field" class="select-field">
    <span data-text="transitionStyle"></span>
    <select id="style"></select><ha-icon icon="mdi:menu-down"></ha-icon>
  </label>
  <button id="preset" class="flat">
    <ha-icon icon="mdi:star-plus-outline"></ha-icon><span data-text="savePreset"></span>
  </button>
</div>
<div id="preset-form"></div>`;
