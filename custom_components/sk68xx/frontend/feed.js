// A subscription to a light's pixels that keeps trying until it is closed.

const RETRY_MS = 2000;

export function layoutOf(connection, entityId) {
  return new Promise((resolve, reject) => {
    const feed = new Feed(connection, entityId, (event) => {
      if (event.type === "changed") return;
      feed.close();
      (event.type === "layout" ? resolve : reject)(event);
    });
    if (connection.connected) return;
    feed.close();
    reject(new Error("disconnected"));
  });
}

export class Feed {
  #connection;
  #entityId;
  #onEvent;
  #unsubscribe;
  #retry;
  #attempt = 0;

  constructor(connection, entityId, onEvent) {
    this.#connection = connection;
    this.#entityId = entityId;
    this.#onEvent = onEvent;
    connection.addEventListener("ready", this.#open);
    connection.addEventListener("disconnected", this.#lost);
    this.#open();
  }

  close() {
    this.#connection.removeEventListener("ready", this.#open);
    this.#connection.removeEventListener("disconnected", this.#lost);
    this.#unsubscribe?.().catch(() => {});
    this.#forget();
  }

  #forget() {
    clearTimeout(this.#retry);
    this.#unsubscribe = undefined;
    return ++this.#attempt;
  }

  #lost = () => {
    this.#forget();
    this.#onEvent({ type: "error", code: "disconnected" });
  };

  // The library would resubscribe only once, before a restarted integration is there.
  #open = async () => {
    const attempt = this.#forget();
    if (!this.#connection.connected) return;
    try {
      const unsubscribe = await this.#connection.subscribeMessage(
        (event) => attempt === this.#attempt && this.#onEvent(event),
        { type: "sk68xx/subscribe", entity_id: this.#entityId, changes: true },
        { resubscribe: false },
      );
      if (attempt === this.#attempt) this.#unsubscribe = unsubscribe;
      else await unsubscribe();
    } catch (error) {
      if (attempt !== this.#attempt) return;
      this.#onEvent({ type: "error", code: error?.code });
      const isFinal = ["unauthorized", "not_found", "invalid_format"].includes(error?.code);
      if (!isFinal) this.#retry = setTimeout(this.#open, RETRY_MS);
    }
  };
}
