const MOST_PLACES = 3;

/** What was taken otherwise than it was written, or passed over. Each thing is said once, with its first places. */
export class Notes {
  readonly #places = new Map<string, Set<string>>();

  add(text: string, place?: string): void {
    const places = this.#places.get(text) ?? new Set<string>();
    if (place !== undefined) places.add(place);
    this.#places.set(text, places);
  }

  lines(): string[] {
    return [...this.#places].map(([text, places]) => {
      const more = places.size > MOST_PLACES ? ` and ${places.size - MOST_PLACES} more` : "";
      return places.size === 0 ? text : `${text} (${[...places].slice(0, MOST_PLACES).join("; ")}${more})`;
    });
  }
}
