// The look of the formula's fields.

export const STYLE = `
  #effect-form {
    --code: ui-monospace, Menlo, Consolas, "Roboto Mono", "DejaVu Sans Mono", monospace;
    --header: calc(var(--header-height, 56px) + var(--safe-area-inset-top, 0px));
    position: relative;
  }
  #effect-form :is(form, h3) { scroll-margin-top: calc(var(--header) + 8px); }
  /* Only the text gives way, and scrolls, where the three would not fit on the screen. */
  #formula-bench {
    display: flex; flex-direction: column; gap: 6px; outline: 0;
    max-height: max(calc(var(--visible-height) - var(--header) - 12px), 280px);
    scroll-margin: calc(var(--header) + 4px) 0 4px;
  }
  #formula-bench > * { flex: none; }

  #draft-preview {
    position: relative; display: flex; align-items: center; padding: 6px 0 6px 6px;
    border-radius: 10px; background: #0d0d0f; direction: ltr;
  }
  #draft-stage { flex: 1; min-width: 0; }
  #draft-canvas { display: block; width: 100%; max-width: 100%; height: 44px; margin: auto; }
  /* It waits, or the picture would flicker with every other key. */
  #draft-canvas.stale { opacity: 0.6; transition: opacity 0.4s 0.8s; }
  #draft-flashes { inset-inline: 10px auto; top: 10px; }
  #draft-play {
    --mdc-icon-size: 24px;
    flex: none; display: grid; place-items: center; width: 44px; height: 44px; color: #fff;
    border-radius: 10px; outline-offset: -2px;
  }
  #controls #draft-play:disabled { opacity: 0.25; }

  #formula-bench #formula-field {
    flex: 0 1 auto; min-height: 60px; overflow: hidden auto; border-radius: 10px; background: var(--tint);
  }
  #formula-field:focus-within { outline: 2px solid var(--primary-color); }
  #formula-sheet { position: relative; direction: ltr; font: 13px/20px var(--code); }
  /* An iPhone zooms in on a field with smaller letters. */
  @media (any-pointer: coarse) { #formula-sheet { font-size: 16px; } }
  /* Both must break their lines in the same places. */
  #formula-lines, #formula-text {
    box-sizing: border-box; margin: 0; padding: 8px 6px 8px 26px; border: 0; font: inherit;
    font-variant-ligatures: none; letter-spacing: normal; text-align: left; tab-size: 2;
    white-space: pre-wrap; overflow-wrap: break-word;
  }
  #formula-lines { min-height: 76px; color: transparent; counter-reset: line; forced-color-adjust: none; }
  #formula-lines div { position: relative; min-height: 20px; counter-increment: line; }
  #formula-lines div::before {
    content: counter(line); position: absolute; right: calc(100% + 6px); font-size: 10px;
    white-space: nowrap; color: var(--secondary-text-color);
  }
  #formula-lines div:has(mark)::before { font-weight: 700; color: var(--danger); }
  #formula-lines mark {
    color: inherit; background: color-mix(in srgb, var(--error-color) 28%, transparent);
    box-shadow: 0 2px var(--danger);
  }
  /* What is missing at the end of a line has no letters to mark. */
  #formula-lines mark:empty { margin-right: -1ch; padding-right: 1ch; }
  #formula-text {
    position: absolute; inset: 0; width: 100%; height: 100%; overflow: hidden; resize: none; outline: 0;
    color: var(--primary-text-color); background: none;
  }
  /* With room for two lines, most mistakes come and go without moving the form. */
  #formula-mistake { min-height: 32px; line-height: 16px; }

  #formula-notices { display: contents; }
  .remedy { display: flex; align-items: center; gap: 8px; }
  .remedy p { flex: 1; }
  #formula-helps { scroll-margin: calc(var(--header) + 4px) 0 4px; }
  #help-toggles button { flex: 1; }
  #help-toggles [aria-expanded="true"] {
    box-shadow: inset 0 0 0 2px var(--primary-color);
    background: color-mix(in srgb, var(--primary-color) 14%, transparent);
  }
  .choices { display: grid; grid-auto-rows: max-content; max-height: 286px; overflow: hidden auto; }
  .choices button {
    min-height: 44px; padding: 4px 8px; border-bottom: 1px solid var(--divider-color); outline-offset: -2px;
    text-align: start; white-space: normal; overflow-wrap: anywhere;
  }
  @media (hover: hover) { .choices button:hover { background: var(--tint); } }
  .choices b { font-weight: 500; color: var(--accent); }
  .choices span { display: block; font-size: 12px; line-height: 16px; color: var(--secondary-text-color); }
  #reference-choices b { font-family: var(--code); }
`;
