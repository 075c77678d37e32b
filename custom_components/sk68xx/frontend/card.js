// The card element: it listens while it can be seen, and passes taps and strokes on.

import { Brush } from "./brush.js";
import { notifyOfError } from "./errors.js";
import { bytesOf, fill, setText } from "./dom.js";
import { Drafts } from "./drafts.js";
import { Feed, pixelsOf } from "./feed.js";
import { geometryOf, haveSameGeometry } from "./geometry.js";
import { makeLabels, ranked } from "./labels.js";
import { Meter } from "./meter.js";
import { editorForm, firstOptions, readOptions } from "./options.js";
import { Painter, placeOf } from "./painter.js";
import { SegmentTaps, contains, placeIn } from "./segments.js";
import { TEMPLATE } from "./template.js";
import { decimal, languageEvents, text, translate } from "./text.js";

const MESSAGES = { unavailable: "unavailable", unauthorized: "unauthorized", not_found: "notFound" };

export class StripCard extends HTMLElement {
  static getConfigForm = editorForm;
  static getStubConfig = firstOptions;

  #hass;
  #options;
  #feed;
  #layout;
  #frame;
  #grid;
  #parts;
  #painter;
  #meter;
  #controls;
  #drafts;
  #message;
  // The segment that the controls are aimed at, if any.
  #aim;
  #segments = [];
  #taps = new SegmentTaps();
  #names = "";
  #isOpen = false;
  #isOnScreen = false;
  #brush = new Brush(
    () => this.#hass,
    (canUndo) => (this.#parts.undo.ariaDisabled = !canUndo),
    (error) => notifyOfError(this, this.#hass, error),
  );
  #resizes = new ResizeObserver(() => {
    // Later, since arranging changes the size that is being observed.
    if (this.#parts.stage.clientWidth !== this.#grid?.room) {
      requestAnimationFrame(() => this.#arrange());
    }
  });
  #sightings = new IntersectionObserver((entries) => {
    this.#isOnScreen = entries.at(-1).isIntersecting;
    this.#listen();
  });

  constructor() {
    super();
    this.#parts = fill(this.attachShadow({ mode: "open" }), TEMPLATE);
    const { title, canvas, paint, fold, color, eraser, bucket, undo, cursor } = this.#parts;
    this.#painter = new Painter(
      canvas,
      this.#beginStroke,
      this.#touch,
      () => {
        const index = this.#painter.cursor;
        setText(cursor, index === undefined ? "" : text("pixelAt", { index }));
        this.#draw();
      },
    );
    this.#meter = new Meter(this.#parts.meter);
    title.addEventListener("click", () => this.#showMoreInfo(this.#options.entity));
    paint.addEventListener("click", () => this.#setPainting(!this.#painter.isActive));
    fold.addEventListener("click", () => this.#setOpen(!this.#isOpen));
    color.addEventListener("input", () => (eraser.ariaPressed = false));
    eraser.addEventListener("click", () => (eraser.ariaPressed = eraser.ariaPressed !== "true"));
    bucket.addEventListener("click", () => this.#fill());
    undo.addEventListener("click", () => this.#brush.undo());
    canvas.addEventListener("click", (event) => this.#tap(event));
  }

  setConfig(config) {
    const options = readOptions(config);
    if (options.entity !== this.#options?.entity) {
      this.#feed?.close();
      this.#feed = this.#layout = this.#frame = this.#grid = this.#painter.grid = undefined;
      this.#meter.hide();
      this.#message = "connecting";
    }
    this.#options = options;
    this.#drafts = Drafts.of(options);
    this.#parts.fold.hidden = options.controls === "hidden";
    this.#setPainting(false);
    this.#setOpen(options.controls === "open" || !this.#drafts.isEmpty);
    this.#arrange();
    this.#listen();
  }

  set hass(hass) {
    this.#hass = hass;
    if (this.#options && this.#names !== this.#currentNames()) this.#arrange();
    this.#updateControls();
    this.#listen();
  }

  getCardSize() {
    return Math.ceil(this.offsetHeight / 50) || 3;
  }

  getGridOptions() {
    return { columns: 12, min_columns: 6 };
  }

  connectedCallback() {
    this.#resizes.observe(this.#parts.board);
    this.#sightings.observe(this);
    document.addEventListener("keydown", this.#escape);
    document.addEventListener("visibilitychange", this.#listen);
    languageEvents.addEventListener("change", this.#translate);
    this.#translate();
  }

  disconnectedCallback() {
    this.#resizes.disconnect();
    this.#sightings.disconnect();
    document.removeEventListener("keydown", this.#escape);
    document.removeEventListener("visibilitychange", this.#listen);
    languageEvents.removeEventListener("change", this.#translate);
    this.#isOnScreen = false;
    this.#listen();
    this.#setOpen(this.#isOpen);
  }

  #translate = () => {
    translate(this.shadowRoot);
    this.#meter.show();
    this.#setOpen(this.#isOpen);
    this.#arrange();
  };

  #listen = () => {
    if (this.#hass && this.#options && this.#isOnScreen && !document.hidden) {
      this.#feed ??= new Feed(this.#hass.connection, pixelsOf(this.#options.entity), this.#receive);
    } else {
      this.#feed?.close();
      this.#feed = undefined;
    }
    const hears = this.#feed && this.#layout?.has_sound;
    this.#meter.listen(this.#hass, hears ? this.#options.entity : undefined);
  };

  #receive = (event) => {
    if (event.type === "layout") {
      const isReshaped = !haveSameGeometry(this.#layout ?? event, event);
      this.#layout = event;
      this.#frame = undefined;
      if (!event.has_sound) this.#meter.hide();
      this.#listen();
      this.#controls?.refresh?.(isReshaped);
      this.#arrange();
    } else if (event.type === "changed") {
      this.#controls?.refresh?.();
    } else if (event.type === "frame") {
      this.#frame = { levels: bytesOf(event.pixels), power: event.power };
      if (this.#message) this.#say(undefined);
      this.#draw();
    } else {
      this.#say(MESSAGES[event.code ?? event.type] ?? "connecting");
    }
  };

  #say(key) {
    const { message, canvas, watts, limited } = this.#parts;
    this.#message = key;
    setText(message, key ? text(key, { entity: this.#options.entity }) : "");
    message.hidden = !key;
    canvas.classList.toggle("stale", Boolean(key));
    if (key) watts.hidden = limited.hidden = true;
    this.#updateControls();
  }

  #nameOf = (entityId) => this.#hass?.states[entityId]?.attributes.friendly_name ?? entityId;

  #currentNames() {
    const lights = [this.#options.entity, ...this.#segments.map((each) => each.entity_id)];
    return JSON.stringify(lights.map(this.#nameOf));
  }

  #arrange() {
    const { title, stage, paint, bars, legend } = this.#parts;
    const [options, layout] = [this.#options, this.#layout];
    if (!options) return;
    title.textContent = options.title || this.#nameOf(options.entity);
    paint.hidden = !options.show_paint || layout?.may_control === false;
    if (paint.hidden) this.#setPainting(false);
    this.#segments = layout && options.show_segments ? ranked(layout.segments, layout.pixel_count) : [];
    this.#names = this.#currentNames();
    this.#say(this.#message);
    if (layout && stage.clientWidth) {
      const hasSegments = this.#segments.length > 0;
      this.#grid = this.#painter.grid = geometryOf(layout, stage.clientWidth, options, hasSegments);
      const labels = makeLabels(this.#grid, this.#segments, this.#nameOf, this.#choose);
      bars.replaceChildren(...labels.bars);
      legend.replaceChildren(...labels.legend);
      this.#describeCanvas();
    }
    this.#aimAt(this.#aim?.entity_id);
  }

  #describeCanvas() {
    if (!this.#grid) return;
    const { description: view, keysHint } = this.#grid;
    this.#parts.canvas.ariaLabel = this.#painter.isActive ? `${view}. ${keysHint}` : view;
  }

  #draw() {
    if (!this.#frame || !this.#grid) return;
    const { canvas, watts, limited } = this.#parts;
    const { levels, power } = this.#frame;
    const { cursor } = this.#painter;
    const outlined = cursor === undefined ? this.#aim : { first: cursor, last: cursor };
    this.#grid.draw(canvas, levels, this.#layout.screen_matrix, this.#segments, outlined);
    watts.hidden = !(power && this.#options.show_power && !this.#message);
    limited.hidden = watts.hidden || !power.is_limited;
    if (power) setText(watts, `≈ ${decimal(power.watts)} W`);
  }

  #showMoreInfo(entityId) {
    const init = { detail: { entityId }, bubbles: true, composed: true };
    this.dispatchEvent(new CustomEvent("hass-more-info", init));
  }

  #setPainting(isPainting) {
    this.#painter.isActive = isPainting;
    this.#parts.paint.ariaPressed = isPainting;
    this.#parts.tools.hidden = !isPainting;
    this.#parts.eraser.ariaPressed = false;
    if (!isPainting) this.#brush.forget();
    this.#describeCanvas();
  }

  #escape = (event) => {
    if (event.key !== "Escape" || !this.#painter.isActive) return;
    if (this.shadowRoot.activeElement?.matches("#canvas, #tools *")) this.#parts.paint.focus();
    this.#setPainting(false);
  };

  #beginStroke = () => {
    this.#brush.begin(this.#aim?.entity_id ?? this.#options.entity);
  };

  #touch = (index) => {
    const place = this.#aim ? placeIn(this.#aim, index, this.#layout.pixel_count) : index;
    const { eraser, color } = this.#parts;
    if (place === undefined) return;
    this.#brush.touch(place, eraser.ariaPressed === "true" ? "#000000" : color.value);
  };

  #fill() {
    if (!this.#layout) return;
    this.#beginStroke();
    for (let index = 0; index < this.#layout.pixel_count; index++) this.#touch(index);
  }

  // The controls' code loads only when they are shown.
  async #setOpen(isOpen) {
    const { fold, controls } = this.#parts;
    this.#isOpen = isOpen;
    fold.ariaExpanded = isOpen;
    this.#controls?.close();
    this.#controls = undefined;
    controls.hidden = true;
    this.#aimAt(this.#aim?.entity_id);
    const isWanted = () => this.isConnected && this.#options && !fold.hidden && !this.#controls;
    if (!isWanted()) return;
    const code = await (isOpen ? import("./controls/controls.js") : import("./controls/folded.js"));
    if (!isWanted() || isOpen !== this.#isOpen) return;
    this.#controls = isOpen
      ? new code.Controls(controls, this.#drafts, () => this.#aimAt(undefined))
      : new code.FoldedControls(controls, () => Boolean(this.#layout?.may_control));
    this.#updateControls();
  }

  #updateControls() {
    if (!this.#controls || !this.#hass) return;
    this.#parts.controls.hidden = Boolean(this.#message);
    if (this.#message) return;
    const segmentIds = this.#segments.map((each) => each.entity_id);
    this.#controls.update(this.#hass, this.#aim?.entity_id ?? this.#options.entity, segmentIds);
  }

  #aimAt(entityId) {
    this.#aim = this.#segments.find((each) => this.#isOpen && each.entity_id === entityId);
    for (const label of this.shadowRoot.querySelectorAll("[data-entity]")) {
      label.ariaPressed = this.#isOpen ? label.dataset.entity === entityId : null;
    }
    this.#updateControls();
    this.#draw();
  }

  #choose = (entityId) => {
    if (!this.#isOpen) this.#showMoreInfo(entityId);
    else this.#aimAt(entityId === this.#aim?.entity_id ? undefined : entityId);
  };

  #tap(event) {
    if (this.#painter.isActive) return;
    const { x, y } = placeOf(event);
    const index = this.#grid?.indexAt(x, y);
    const hits = this.#segments.filter((each) => contains(each, index, this.#layout.pixel_count));
    const hit = this.#taps.next(hits.map((each) => each.entity_id).reverse(), this.#aim?.entity_id);
    this.#choose(hit ?? this.#options.entity);
  }
}
