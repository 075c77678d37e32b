// Puts an example into a draft, and keeps what the user had written there so that it can come back.
//
// The draft's `example` is the last one taken, and `setAside` lists earlier contents, the latest last.

export const hasSetAside = (draft) => draft.setAside?.length > 0;

// A new draft's first formula is ours, like an example.
function isOwnWork({ content, example, openedName, firstContent }) {
  const given = example?.formula ?? (openedName ? "" : JSON.parse(firstContent).formula);
  return content.formula !== given && content.formula.trim() !== "";
}

// A name that the user has typed stays.
function suggestName(draft, name) {
  if (!draft.openedName && ["", draft.example?.name].includes(draft.name)) draft.name = name;
}

export function takeExample(draft, { name, formula, palette }) {
  if (isOwnWork(draft)) (draft.setAside ??= []).push({ ...draft.content });
  suggestName(draft, name);
  Object.assign(draft.content, { formula, palette });
  draft.example = { name, formula };
}

// What was written since goes to the far end of the list, so repeating this goes round them all.
export function bringBack(draft) {
  const earlier = draft.setAside.pop();
  if (isOwnWork(draft)) draft.setAside.unshift({ ...draft.content });
  suggestName(draft, "");
  Object.assign(draft.content, earlier);
  draft.example = undefined;
}
