// An apostrophe before a cell keeps a spreadsheet from running or converting it, and is still there after a save.

/** Also after white space or in full width. A leading apostrophe is guarded too, so that it survives an import. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r'])/;
const TRUTH =
  /^(true|false|wahr|falsch|vrai|faux|verdadero|verdadeiro|vero|falso|waar|onwaar|sant|falskt|prawda|fałsz)$/i;
const DATE_WORDS = /(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}|[ap]m|(?<=\d)e(?=[+-]?\d)/gi;
const LONGEST_CONVERTIBLE = 128;

/** What a spreadsheet leaves of a value that it has lost: an error, or a long number in short. */
export const LOST_VALUE = /^(#(N\/A|NAME\?|REF!|VALUE!|DIV\/0!|NUM!|NULL!|SPILL!|ERROR!|#+)|Err:\d+|\d[.,]\d+E\+\d+)$/;

/** In much of Europe 1.2.3 is a date, and 1.200.300 a number. Nowhere is 1.0.0 either. */
function isSafelyDotted(text: string): boolean {
  const parts = text.split(".");
  if (parts.length < 3 || !parts.every((part) => /^\d+$/.test(part))) return false;
  const [first = 0, second = 0] = parts.map(Number);
  const isDate = parts.length === 3 && first > 0 && second > 0 && second <= 12;
  return !isDate && !parts.slice(1).every((part) => part.length === 3);
}

function isValueLike(cell: string): boolean {
  const text = cell.trim();
  if (text.length > LONGEST_CONVERTIBLE) return false;
  if (TRUTH.test(text) || LOST_VALUE.test(text)) return true;
  return /\d/.test(text) && /^[\d\s.,:/()%+\p{Sc}-]+$/u.test(text.replace(DATE_WORDS, ""));
}

const comesBackTheSame = (text: string): boolean =>
  /^(0|[1-9]\d{0,10})$/.test(text) || text.includes("::") || isSafelyDotted(text);

/** For a cell that is marked as text, as in a workbook. */
export const guardText = (text: string): string => (FORMULA.test(text) || LOST_VALUE.test(text) ? `'${text}` : text);

/** For CSV, where a spreadsheet makes numbers and dates of quoted cells too. */
export const guard = (text: string): string =>
  FORMULA.test(text) || (isValueLike(text) && !comesBackTheSame(text)) ? `'${text}` : text;

/** Undoes the guard of an export, and the `="007"` that other programs write to the same end. */
export function unguard(cell: string): string {
  const rest = cell.slice(1);
  if (cell.startsWith("'")) return FORMULA.test(rest) || isValueLike(rest) ? rest : cell;
  return /^="([^"]*)"$/.exec(cell)?.[1] ?? cell;
}
