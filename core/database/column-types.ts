export const instant = { withTimezone: true, precision: 3 } as const;
export const safeInteger = { mode: "number" } as const;
