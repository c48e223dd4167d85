// The headers that a receiver needs besides ours. Their values are secrets, so no message here quotes one.
import * as z from "zod";

const MOST_HEADERS = 10;
const LONGEST_VALUES = 8 * 1024;

/** RFC 9110 §5.6.2 */
const NAME = /^[\w!#$%&'*+.^`|~-]{1,64}$/;
const VALUE = /^[ -~]+$/;

/** Ours, those that frame the message, those for one hop (RFC 9110 §7.6.1), and those that say where it came from. */
const RESERVED = new Set([
  ...["user-agent", "host", "expect", "accept-encoding"],
  ...["connection", "keep-alive", "te", "trailer", "transfer-encoding", "upgrade", "http2-settings"],
  ...["cdn-loop", "forwarded", "true-client-ip", "via", "x-real-ip"],
]);
/** Cloudflare sets its own, but a receiver behind Cloudflare Access needs a service token's two. */
const RESERVED_FAMILY = /^(?:webhook-|content-|proxy-|x-forwarded-|cf-(?!access-client-(?:id|secret)$))/;

function problemWith(headers: Record<string, string>): string | undefined {
  const entries = Object.entries(headers);
  if (entries.length > MOST_HEADERS) return `must have at most ${MOST_HEADERS} entries`;
  if (Object.values(headers).join("").length > LONGEST_VALUES)
    return `must have at most ${LONGEST_VALUES} characters in all of its values`;
  const seen = new Set<string>();
  for (const [name, value] of entries) {
    if (!NAME.test(name)) return "must have names of at most 64 characters, without spaces or colons";
    // Some servers read _ as -.
    const plain = name.toLowerCase().replaceAll("_", "-");
    if (RESERVED.has(plain) || RESERVED_FAMILY.test(plain)) return `must not set ${name}, which is reserved`;
    if (seen.has(plain)) return `must not have ${name} twice`;
    if (!VALUE.test(value)) return `must give ${name} a value of printable ASCII, on one line`;
    seen.add(plain);
  }
  return undefined;
}

export const receiverHeaders = z
  .record(z.string(), z.string().trim(), { error: "must be an object of names and values" })
  .superRefine((headers, context) => {
    const problem = problemWith(headers);
    if (problem) context.addIssue(problem);
  });
