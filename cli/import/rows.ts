export interface Cell {
  heading: string;
  /** As the user would look for it: `column C (version)`. */
  place: string;
  value: unknown;
  /** `exact` is text that no spreadsheet has touched: from JSON, or behind an export's guard. The others are a workbook's. */
  kind?: "exact" | "number" | "date" | "uncalculated" | undefined;
}

export interface Row {
  /** `row 4`, counted as a spreadsheet does, or `item 2`. */
  place: string;
  cells: Cell[];
}
