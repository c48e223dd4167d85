export function setting(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set. Follow the steps in README.md`);
  return value;
}
