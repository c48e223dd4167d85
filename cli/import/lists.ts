// Lists, as people and programs write them in one cell.
const SEPARATOR = /[,;|\r\n，、；]/;

/** Words for "nothing", which other programs write in place of an empty cell. */
export const PLACEHOLDER = /^(?:n\/?a|null|nil|nan|none|undefined|\\N|[-–—]{1,3})$/i;

/** Without the brackets, quotes and bullets of Python, Postgres or prose. */
function itemsOf(text: string): string[] {
  const inner = /^[[{(].*[\]})]$/s.test(text) ? text.slice(1, -1) : text;
  return inner
    .split(SEPARATOR)
    .map((item) =>
      item
        .trim()
        .replace(/^[-*•]\s|^["'‘“]|["'’”]$/g, "")
        .trim(),
    )
    .filter(Boolean);
}

export const readWords = (text: string): string[] => itemsOf(text).flatMap((item) => item.split(/\s+/));

/** A URL can hold a comma, so one separates only before a space or another URL. */
export function readUrls(text: string): string[] {
  if (text.startsWith("[")) return readWords(text);
  return text.split(/[,;|]?\s|[,;|](?=[a-z][a-z\d+.-]{0,63}:\/|$)/i).filter(Boolean);
}

/** A capability is one word. Words that each have a colon are whole already. */
export function capabilitiesIn(phrase: string): string[] {
  const words = phrase.trim().split(/\s+/);
  return words.filter((word) => word.includes(":")).length > 1 ? words : [words.join("-")];
}

/** Whether it is like "web search, code review". */
export const hasPhrases = (text: string): boolean =>
  SEPARATOR.test(text) && itemsOf(text).some((item) => /\s/.test(item) && !item.includes(":"));

/** Spaces separate only where nothing else does, unless `amongPhrases` says that the file's other cells have phrases. */
export function readCapabilities(text: string, amongPhrases: boolean): string[] {
  const isListed = amongPhrases || SEPARATOR.test(text) || text.startsWith("[");
  return isListed ? itemsOf(text).flatMap(capabilitiesIn) : readWords(text);
}

/** Whether an item comes back from a list that has spaces between its items. */
export function isPlainWord(item: unknown): boolean {
  return typeof item === "string" && !PLACEHOLDER.test(item) && /^[\w.:/*@?=&%+~#-]+$/.test(item);
}
