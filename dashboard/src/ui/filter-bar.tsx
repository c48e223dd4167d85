import { ListFilter, Search } from "lucide-react";
import { type ReactNode, type RefObject, useEffect, useRef, useState } from "react";
import { useFilters } from "../data/filters.ts";
import { Button } from "./button.tsx";
import { humanize } from "./format.ts";

/** Each search is a call that counts toward the quota. */
const TYPING_PAUSE_MS = 350;

/** `more` are the filters that a phone shows only on request, since they would fill its screen. */
export function FilterBar({ children, more }: { children?: ReactNode; more?: ReactNode }): ReactNode {
  // An address with a query may have one of them set, which must not go unseen.
  const [isOpen, setOpen] = useState(location.search !== "");
  return (
    <div role="search" className="flex flex-wrap items-center gap-2 border-b px-5 py-3">
      {children}
      {more && (
        <>
          <Button className="sm:hidden" icon={ListFilter} aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
            Filters
          </Button>
          <div className={isOpen ? "contents" : "hidden sm:contents"}>{more}</div>
        </>
      )}
    </div>
  );
}

interface FilterProps {
  name: string;
  label: string;
}

/** A link or Back changes the URL too. What is being typed is left alone. */
function useInputOf(value: string): RefObject<HTMLInputElement | null> {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (input.current && input.current !== document.activeElement) input.current.value = value;
  }, [value]);
  return input;
}

export function TextFilter({ name, label, narrow }: FilterProps & { narrow?: boolean }): ReactNode {
  const { get, set } = useFilters();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const value = get(name) ?? "";
  const input = useInputOf(value);
  useEffect(() => () => clearTimeout(timer.current), []);

  function schedule(typed: string): void {
    clearTimeout(timer.current);
    timer.current = setTimeout(() => set({ [name]: typed.trim() }), TYPING_PAUSE_MS);
  }
  return (
    <div className={`relative ${narrow ? "w-36" : "min-w-52 flex-1"}`}>
      {!narrow && <Search aria-hidden className="absolute top-2.5 left-3 size-4 text-muted" />}
      <input
        ref={input}
        type="search"
        aria-label={label}
        placeholder={label}
        defaultValue={value}
        className={`control ${narrow ? "" : "pl-9"}`}
        onChange={(event) => schedule(event.target.value)}
      />
    </div>
  );
}

export function ChoiceFilter({
  name,
  label,
  choices,
  nameOf = humanize,
}: FilterProps & { choices: readonly string[]; nameOf?: (choice: string) => string }): ReactNode {
  const { get, set } = useFilters();
  const value = get(name);
  return (
    <select
      aria-label={label}
      value={value ?? ""}
      className="control w-auto max-w-44"
      onChange={(event) => set({ [name]: event.target.value })}
    >
      <option value="">Any {label.toLowerCase()}</option>
      {[...new Set([...choices, ...(value ? [value] : [])])].map((choice) => (
        <option key={choice} value={choice}>
          {nameOf(choice)}
        </option>
      ))}
    </select>
  );
}

export function DateFilter({ name, label }: FilterProps): ReactNode {
  const { get, set } = useFilters();
  const input = useInputOf(get(name) ?? "");
  return (
    <label className="flex items-center gap-2 text-xs whitespace-nowrap text-muted">
      {label}
      <input
        ref={input}
        type="date"
        defaultValue={get(name)}
        min="2000-01-01"
        className="control w-auto"
        // A year that is half typed is not yet a filter.
        onChange={({ target }) => target.validity.valid && set({ [name]: target.value })}
      />
    </label>
  );
}
