export function figure(value, digits = 0) {
  if (!Number.isFinite(value)) return "-";
  return value.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

export const percent = (share, digits = 0) => `${figure(share * 100, digits)}%`;

/** On stderr, so that stdout holds only results. */
export function progress(text) {
  console.error(`[${figure(process.uptime()).padStart(4)} s] ${text}`);
}

/** As Markdown. `columns` maps each heading to the function that fills its cell. */
export function printTable(title, rows, columns) {
  if (rows.length === 0) return;
  const lines = [Object.keys(columns), ...rows.map((row) => Object.values(columns).map((cell) => String(cell(row))))];
  const widths = lines[0].map((_, column) => Math.max(3, ...lines.map((cells) => cells[column].length)));
  const rule = widths.map((width, column) => "-".repeat(width - 1) + (column === 0 ? "-" : ":"));
  console.log(`\n${title}\n`);
  for (const cells of lines.toSpliced(1, 0, rule)) {
    const padded = cells.map((cell, column) => cell[column === 0 ? "padEnd" : "padStart"](widths[column]));
    console.log(`| ${padded.join(" | ")} |`);
  }
}

export function atLeast(name, value, bound, unit) {
  return { name, value, unit, goal: `≥ ${bound}${unit}`, met: value >= bound };
}

export function below(name, value, bound, unit) {
  return { name, value, unit, goal: `< ${bound}${unit}`, met: value < bound };
}

export function printMachine({ processor, coreCount, memoryGiB, system, loadAverageAtStart, versions }, cores) {
  console.log(`${processor}, ${coreCount} cores, ${memoryGiB} GiB, ${system}, load average ${loadAverageAtStart}`);
  console.log(
    Object.entries(versions)
      .map((entry) => entry.join(" "))
      .join(", "),
  );
  console.log(`Servers on core ${cores.server}; load generator, gateway and Postgres on core ${cores.generator}`);
}

export function printTargets(targets) {
  printTable("Targets", targets, {
    Target: ({ name }) => name,
    Goal: ({ goal }) => goal,
    Measured: ({ value, unit }) => figure(value, unit === "×" ? 3 : 2) + unit,
    Verdict: ({ met }) => (met === null ? "not judged" : met ? "met" : "MISSED"),
  });
}
