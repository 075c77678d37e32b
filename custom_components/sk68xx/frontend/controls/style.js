// The controls' look. Colours come from the theme, apart from those that stand for light.

const THUMB = `
  appearance: none; box-sizing: border-box; width: 20px; height: 20px; border: 0;
  border-radius: 50%; background: #fff; box-shadow: 0 0 0 1px #0003, 0 1px 3px #0006;
  opacity: var(--thumb-opacity, 1);`;

export const STYLE = `
  #controls {
    --tint: color-mix(in srgb, var(--primary-text-color) 7%, transparent);
    --accent: color-mix(in srgb, var(--primary-color) 75%, var(--primary-text-color));
    --danger: color-mix(in srgb, var(--error-color) 80%, var(--primary-text-color));
    --mdc-icon-size: 18px;
    container-type: inline-size; display: flex; flex-direction: column; gap: 12px;
    margin-top: 10px; padding-top: 12px; border-top: 1px solid var(--divider-color);
  }
  #controls.waiting { pointer-events: none; }
  #controls:empty { display: none; }
  #tabbed { display: contents; }
  #controls ha-icon { display: flex; flex: none; }
  #controls :disabled { opacity: 0.5; cursor: default; }
  #controls [aria-disabled="true"] { cursor: default; }
  .column, form { display: flex; flex-direction: column; gap: 8px; min-height: 0; }
  .hint { margin: 0; font-size: 12px; color: var(--secondary-text-color); }
  form .hint { overflow-wrap: anywhere; }
  .error { margin: 0; font-size: 13px; color: var(--danger); overflow-wrap: anywhere; }
  form h3 { margin: 0; font-size: 14px; font-weight: 500; overflow-wrap: anywhere; }
  form[aria-busy="true"] [type="submit"] { opacity: 0.5; }
  .question { padding: 12px; border-radius: 12px; box-shadow: inset 0 0 0 1px var(--danger); }
  .question p { margin: 0; overflow-wrap: anywhere; }
  .question .filled { background: var(--danger); }
  .actions { display: flex; flex-wrap: wrap; justify-content: end; gap: 8px; }
  .flat {
    display: flex; align-items: center; justify-content: center; gap: 6px; min-height: 44px;
    box-sizing: border-box; min-width: 44px; padding: 0 13px; border-radius: 22px; font-weight: 500;
    color: var(--accent); background: var(--tint);
  }
  .filled { color: var(--card-background-color); background: var(--accent); }
  .danger { margin-inline-end: auto; color: var(--danger); }
  input[type="text"], input[type="search"], select {
    flex: none; box-sizing: border-box; width: 100%; height: 44px; padding: 0 12px; border: 0;
    border-radius: 10px; font: inherit; color: var(--primary-text-color); background: var(--tint);
  }
  /* An iPhone zooms in on a field with smaller letters. */
  @media (pointer: coarse) { input[type="text"], input[type="search"] { font-size: 16px; } }
  select {
    appearance: none; padding-inline-end: 30px; text-overflow: ellipsis; cursor: pointer;
  }
  .select-field { display: block; position: relative; }
  .select-field ha-icon { position: absolute; inset-inline-end: 8px; bottom: 13px; pointer-events: none; }
  ::placeholder { color: var(--secondary-text-color); }
  option { background: var(--card-background-color); }

  #target { display: flex; align-items: center; gap: 12px; }
  #power {
    --mdc-icon-size: 24px;
    flex: none; display: grid; place-items: center; width: 44px; height: 44px; border-radius: 50%;
    color: var(--secondary-text-color); background: var(--tint);
  }
  #power[aria-checked="true"] { color: #000; background: var(--state-light-active-color, #ffc107); }
  #summary { flex: 1; min-width: 0; }
  #summary div { overflow-wrap: anywhere; }
  #name { font-weight: 500; }
  /* The status holds a panel's text, which may be very long. */
  #status {
    display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 4; overflow: hidden;
    font-size: 12px; color: var(--secondary-text-color);
  }

  .slider {
    --fill: var(--primary-color);
    --edge: calc(12px + var(--share, 0) * (100% - 24px));
    display: grid; grid-template-columns: minmax(0, 1fr) auto; font-size: 12px;
    color: var(--secondary-text-color);
  }
  .slider span { overflow: hidden; text-overflow: ellipsis; }
  .slider .value { font-variant-numeric: tabular-nums; color: var(--primary-text-color); }
  .slider input {
    appearance: none; grid-column: 1 / -1; box-sizing: border-box; width: 100%; height: 44px;
    margin: -4px 0; padding: 0 2px; border: solid transparent; border-width: 10px 0; direction: ltr;
    border-radius: 12px / 22px; cursor: pointer; touch-action: pan-y;
    background: var(--track) padding-box, linear-gradient(var(--tint), var(--tint)) padding-box;
  }
  .slider:not(.spectrum) {
    --track: radial-gradient(circle at var(--edge), var(--fill) 11.5px, #0000 12px) padding-box,
      linear-gradient(to right, var(--fill) var(--edge), #0000 0);
  }
  .slider.unknown { --thumb-opacity: 0.6; --fill: transparent !important; }
  .spectrum.unknown:not(:focus-within) { --thumb-opacity: 0; }
  .slider input::-webkit-slider-thumb { ${THUMB} }
  .slider input::-moz-range-thumb { ${THUMB} }
  #brightness { --fill: var(--state-light-active-color, #ffc107); }
  #hue { --track: linear-gradient(to right, red, #ff0, lime, cyan, blue, #f0f, red); }
  #saturation { --track: linear-gradient(to right, #eee, hsl(var(--hue) 100% 50%)); }
  #temperature { --track: linear-gradient(to right, #ff9a3c, #ffe4c2 35%, #f4f2f4 62%, #c2d6ff); }
  #fourth { --fill: #ffd3a0; }
  #tuning { display: flex; flex-wrap: wrap; gap: 8px 16px; }
  #tuning > * { flex: 1 1 100%; min-width: 0; overflow-wrap: anywhere; }
  #tuning > :is(#speed, #intensity) { flex-basis: 200px; }

  .color-field { display: flex; flex-wrap: wrap; align-items: end; gap: 8px; }
  .color-field .error { flex-basis: 100%; }
  .color-field label { flex: 1; min-width: 0; }
  .color-field [aria-invalid="true"] { box-shadow: inset 0 0 0 2px var(--error-color); }
  .color-field .unknown { opacity: 0.25; }
  :is(.stop, .color-field) [type="color"] {
    flex: none; width: 44px; height: 44px; padding: 0; border: 0; background: none; cursor: pointer;
  }
  [type="color"]::-webkit-color-swatch-wrapper { padding: 0; }
  [type="color"]::-webkit-color-swatch { border: 1px solid var(--divider-color); border-radius: 10px; }
  [type="color"]::-moz-color-swatch { border: 1px solid var(--divider-color); border-radius: 10px; }

  #tabs { display: flex; padding: 3px; border-radius: 12px; background: var(--tint); }
  #tabs button {
    flex: 1; display: flex; align-items: center; justify-content: center; gap: 6px;
    min-height: 44px; border-radius: 9px; font-weight: 500; color: var(--secondary-text-color);
  }
  #tabs #tab-panel { flex-grow: 1.5; }
  #tabs [aria-selected="true"] {
    color: var(--accent); background: var(--card-background-color); box-shadow: 0 1px 3px #0004;
  }

  .tiles {
    position: relative; display: grid; align-content: start; gap: 4px; min-height: 0;
    grid-template-columns: repeat(auto-fill, minmax(max(92px, 22%), 1fr));
    grid-auto-rows: max-content; margin: 0 -4px;
  }
  #palette-tiles { grid-template-columns: repeat(auto-fill, minmax(max(72px, 18%), 1fr)); }
  .tiles h3 {
    grid-column: 1 / -1; margin: 0 4px; font-size: 12px; font-weight: 500;
    color: var(--secondary-text-color);
  }
  .tile {
    position: relative; display: flex; flex-direction: column; align-items: stretch;
    padding: 4px 4px 2px; border-radius: 11px; outline-offset: -2px;
  }
  .tile:focus-visible { outline: 2px solid var(--primary-text-color); outline-offset: -2px; }
  @media (hover: hover) { .tile:hover { background: var(--tint); } }
  .tile[aria-pressed="true"] {
    font-weight: 700; box-shadow: inset 0 0 0 2px var(--primary-color);
    background: color-mix(in srgb, var(--primary-color) 14%, transparent);
  }
  .caption { padding: 2px 0; font-size: 12px; line-height: 15px; white-space: normal; overflow-wrap: anywhere; }
  .tile canvas, .swatch {
    display: grid; place-items: center; width: 100%; height: 30px; border-radius: 7px;
    background: var(--tint);
  }
  .tile canvas { background: #000; image-rendering: pixelated; }
  /* A white one would have no edge on a light card. */
  .tile :is(canvas, .swatch) { outline: 1px solid #0002; outline-offset: -1px; }
  .planes canvas { height: 64px; object-fit: contain; }
  /* In its true proportions, a pole would be a hairline. */
  .poles canvas { box-sizing: border-box; padding: 0 calc(50% - 8px); object-fit: fill; }
  .badge {
    position: absolute; top: 7px; inset-inline-end: 7px; padding: 0 5px; border-radius: 7px;
    font-size: 10px; font-weight: 500; line-height: 14px; color: #fff; background: #000b;
    box-sizing: border-box; max-width: calc(100% - 14px); overflow: hidden; text-overflow: ellipsis;
  }

  #dots { display: grid; grid-template-columns: repeat(6, minmax(0, 1fr)); gap: 4px; }
  #dots .tile { padding: 5px; }
  #dots .caption { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
  .dot { display: block; height: 38px; border-radius: 7px; box-shadow: inset 0 0 0 1px #0002; }

  .stops { display: flex; flex-wrap: wrap; gap: 6px; }
  .stop { display: flex; flex-direction: column; border-radius: 10px; background: var(--tint); }
  .stops button { display: grid; place-items: center; width: 44px; height: 44px; }
  .stops .add { height: 88px; border-radius: 10px; color: var(--accent); background: var(--tint); }
  .check { display: flex; align-items: center; gap: 8px; min-height: 44px; }
  .check input { flex: none; width: 18px; height: 18px; margin: 0; accent-color: var(--primary-color); }

  #footer { display: flex; flex-wrap: wrap; align-items: end; gap: 8px; }
  #footer > * { flex: 1 1 144px; }
  #preset { min-width: fit-content; }
  .select-field span, .color-field span { display: block; margin-bottom: 4px; font-size: 12px; color: var(--secondary-text-color); }
  @container (max-width: 400px) { #tabs button { flex-direction: column; gap: 0; font-size: 12px; } }
  @container (max-width: 283px) { #dots { grid-template-columns: repeat(4, minmax(0, 1fr)); } }
  @media (forced-colors: active) {
    .slider input, .swatch, .dot { forced-color-adjust: none; }
    .tile[aria-pressed="true"], #tabs [aria-selected="true"] { border: 2px solid Highlight; }
  }
`;
