// Keeps a list over a reload of the page, in this tab only.

// The address has the integration's version, so no release reads what another has kept.
const KEY = import.meta.url;

export function keptOverReload() {
  try {
    return JSON.parse(sessionStorage.getItem(KEY)) ?? [];
  } catch {
    return [];
  }
}

// `read()` gives the list. Being hidden is the last that a page is sure to hear of.
export function keepOverReload(read) {
  const keep = () => {
    try {
      sessionStorage.setItem(KEY, JSON.stringify(read()));
    } catch {
      // A browser may forbid storage. The list then lasts as long as the page.
    }
  };
  document.addEventListener("visibilitychange", keep);
  window.addEventListener("pagehide", keep);
}
