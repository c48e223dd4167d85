export function readAuthorization(request: Request): { scheme: string; value: string } | undefined {
  const header = request.headers.get("Authorization") ?? "";
  const [start, scheme] = /^(\S+) */.exec(header) ?? [];
  return start && scheme ? { scheme: scheme.toLowerCase(), value: header.slice(start.length) } : undefined;
}
