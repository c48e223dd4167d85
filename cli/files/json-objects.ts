import { CliError } from "../failure.ts";

export interface Piece {
  /** An object or, where something else stands between two, its first character. */
  text: string;
  line: number;
}

/** Cuts text that arrives in pieces into its outermost objects, whether in a list, on lines or spread over many. */
export class ObjectSplitter {
  readonly #name: string;
  readonly #longest: number;
  #open: Piece | undefined;
  #line = 1;
  #depth = 0;
  #inString = false;
  #isEscaped = false;

  constructor(name: string, longest = Infinity) {
    this.#name = name;
    this.#longest = longest;
  }

  /** Whether the character ends the open object. A line end in a string does, since that cannot be JSON. */
  #closes(character: string): boolean {
    if (this.#isEscaped) this.#isEscaped = false;
    else if (character === '"') this.#inString = !this.#inString;
    else if (this.#inString) this.#isEscaped = character === "\\";
    else if (character === "{") this.#depth++;
    else if (character === "}") this.#depth--;
    return this.#depth === 0 || (this.#inString && character === "\n");
  }

  *take(text: string): Generator<Piece> {
    let start = 0;
    const grow = (open: Piece, end: number): Piece => {
      if ((open.text += text.slice(start, end)).length <= this.#longest) return open;
      throw new CliError(`${this.#name}, line ${open.line}: has an object longer than ${this.#longest} characters`);
    };
    for (let at = 0; at < text.length; at++) {
      const character = text.charAt(at);
      if (this.#open) {
        if (this.#closes(character)) {
          yield grow(this.#open, at + 1);
          [this.#open, this.#inString] = [undefined, false];
        }
      } else if (character === "{") [this.#open, this.#depth, start] = [{ text: "", line: this.#line }, 1, at];
      else if (!/[\s,[\]]/.test(character)) yield { text: character, line: this.#line };
      if (character === "\n") this.#line++;
    }
    if (this.#open) grow(this.#open, text.length);
  }

  /** An object that was cut off. */
  end(): Piece[] {
    return this.#open ? [this.#open] : [];
  }
}
