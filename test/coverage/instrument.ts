// Istanbul keeps its counts in memory, which is lost when a test kills workerd or an object is reset. So its
// statement counters are turned into probes, each of which writes one line to the log when it is first reached.
import { SourceMap } from "node:module";
import { createInstrumenter } from "istanbul-lib-instrument";

export const SERVER_FOLDERS = ["worker", "durable-objects", "core"];

export interface Probes {
  /** By a probe's number, its place in the source, such as `core/log.ts:5`. */
  places: string[];
  /** The sections of the bundle that hold the server's code, each without and with its probes. */
  sections: [string, string][];
}

const prelude = (count: number) => `
const reachedProbes = new Uint8Array(${count});
function reachProbe(id) {
  if (reachedProbes[id]) return;
  reachedProbes[id] = 1;
  console.log("probe-reached " + id);
}
`;

/** esbuild names each source file in a comment before its code, and ends with the exports. */
const sectionsOf = (bundle: string) => bundle.split(/^(?=\/\/ \S+\.\w+$|export \{$)/m);

export function makeProbes(bundle: string, sourceMap: string): Probes {
  const map = new SourceMap(JSON.parse(sourceMap));
  const instrumenter = createInstrumenter({ esModules: true, compact: false });
  const probes: Probes = { places: [], sections: [] };
  let linesBefore = 0;
  for (const section of sectionsOf(bundle)) {
    const [, file, folder] = /^\/\/ (([\w-]+)\/\S+\.ts)\n/.exec(section) ?? [];
    if (SERVER_FOLDERS.includes(folder)) {
      const counting = instrumenter.instrumentSync(section, file);
      const firstId = probes.places.length;
      for (const { start } of Object.values(instrumenter.lastFileCoverage().statementMap)) {
        const { originalSource, originalLine } = map.findEntry(linesBefore + start.line - 1, start.column);
        // Code that the bundler adds has no place of its own, and can be given one in the file before.
        probes.places.push(originalSource?.endsWith(file) ? `${file}:${originalLine + 1}` : "");
      }
      // What comes before the first call is Istanbul's own store of counts.
      const [, code] = counting.split(/^cov_\w+\(\);$/m);
      if (code === undefined) throw new Error(`Istanbul's output for ${file} is not in the expected form.`);
      const probed = code
        .replace(/cov_\w+\(\)\.s\[(\d+)\]\+\+/g, (_, index) => `reachProbe(${firstId + Number(index)})`)
        .replace(/cov_\w+\(\)\.[fb](?:\[\d+\])+\+\+/g, "0");
      probes.sections.push([section, `// ${file}${probed}\n`]);
    }
    linesBefore += section.split("\n").length - 1;
  }
  return probes;
}

/** A section that a test has edited gets no probes, so only the real code is counted. */
export function withProbes(bundle: string, { places, sections }: Probes): string {
  const probed = new Map(sections);
  const parts = sectionsOf(bundle).map((section) => probed.get(section) ?? section);
  return prelude(places.length) + parts.join("");
}

export function placesReached(log: string, { places }: Probes): string[] {
  return [...new Set([...log.matchAll(/^probe-reached (\d+)$/gm)].map(([, id]) => places[Number(id)]))];
}
