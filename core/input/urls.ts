/** Room for the longest URL that a field takes, which is 2,048 characters of two code units each. */
export const LONGEST_GIVEN_URL = 4096;

/** For a URL from outside. The parser's time grows with the square of a host name's length, unless that is ASCII. */
export function parseUrl(text: string): URL | null {
  return text.length > LONGEST_GIVEN_URL ? null : URL.parse(text);
}
