/**
 * The encoding by the byte-order mark. Without one, UTF-16 that starts in ASCII shows by a zero in every other byte.
 * `TextDecoder` knows all of these but UTF-32.
 */
export function markedEncoding(start: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | "utf-32" | undefined {
  const hex = Buffer.from(start.subarray(0, 4)).toString("hex");
  if (/^(fffe0000|0000feff)/.test(hex)) return "utf-32";
  if (hex.startsWith("efbbbf")) return "utf-8";
  if (/^(fffe|..00..00)/.test(hex)) return "utf-16le";
  return /^(feff|00..00..)/.test(hex) ? "utf-16be" : undefined;
}
