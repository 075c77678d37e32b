// What a tap on a name or on an entity writes into a formula. Each function returns the `words`,
// the `range` that they go over, and perhaps the `selection` afterwards.

// Phones type curly quotes.
const QUOTE = `["'“”„‘’]`;
const QUOTED_ID = new RegExp(`(?<=${QUOTE})[a-z_]+\\.\\w+(?=${QUOTE})`, "gi");
const ID_BEFORE = new RegExp(`\\b(?:state|is_state|since)\\s*\\(\\s*${QUOTE}([\\w.]*)$`, "i");
// What follows the entity, for each function that takes one.
const AFTER_ENTITY = { state: "", since: "", is_state: ', "on"' };
const STATES_WITH_A_NUMBER = ["on", "off", "unknown", "unavailable"];

export const takesEntity = (name) => Object.hasOwn(AFTER_ENTITY, name);

export const entityIdsIn = (formula) => formula.toLowerCase().match(QUOTED_ID) ?? [];

// `chosen` is selected afterwards, so that typing replaces it.
function atCursor(formula, range, before, chosen = "", after = "") {
  // Two names must not run into one.
  const gap = /[\w)]/.test(formula[range.start - 1] ?? "") ? " " : "";
  const start = range.start + gap.length + before.length;
  return { words: gap + before + chosen + after, range, selection: { start, end: start + chosen.length } };
}

export function nameInsertion(formula, range, { name, parameters }) {
  if (!parameters) return atCursor(formula, range, name);
  if (takesEntity(name)) return atCursor(formula, range, `${name}("`, "", `"${AFTER_ENTITY[name]})`);
  return atCursor(formula, range, `${name}(`, parameters.join(", "), ")");
}

// Between a function's quotes it is the id alone, and elsewhere a call that reads the entity.
export function entityInsertion(formula, range, { entity_id: id, state }) {
  const [, head] = formula.slice(0, range.start).match(ID_BEFORE) ?? [];
  if (head !== undefined) {
    const [tail] = formula.slice(range.start).match(/^[\w.]*/);
    return { words: id, range: { start: range.start - head.length, end: range.start + tail.length } };
  }
  const isNumber = STATES_WITH_A_NUMBER.includes(state) || Number.isFinite(Number(state));
  return atCursor(formula, range, isNumber ? `state("${id}")` : `is_state("${id}", ${JSON.stringify(state)})`);
}

// In one piece, so that one undo takes it back.
export function entityReplacement(formula, oldId, newId) {
  const words = formula.replace(QUOTED_ID, (id) => (id.toLowerCase() === oldId ? newId : id));
  return { words, range: { start: 0, end: formula.length } };
}
