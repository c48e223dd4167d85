import { useMutation } from "@tanstack/react-query";
import { createContext, type ComponentProps, type ReactNode, useContext, useId } from "react";
import { AgentIdPError } from "../../../sdk/typescript/src/index.ts";
import { Button, type ButtonProps } from "./button.tsx";
import { humanize } from "./format.ts";
import { describeError, Notice } from "./states.tsx";

/** What was typed into a form. Text is trimmed, and what is blank is undefined. */
export class Values {
  readonly #data: FormData;

  constructor(data: FormData) {
    this.#data = data;
  }

  exact(name: string): string {
    return (this.#data.get(name) as string | null) ?? "";
  }

  text<T extends string = string>(name: string): T {
    return this.exact(name).trim() as T;
  }

  optional(name: string): string | undefined {
    return this.text(name) || undefined;
  }

  /** Ticked boxes, or words between spaces and commas. */
  list<T extends string = string>(name: string): T[] {
    return (this.#data.getAll(name) as string[]).flatMap((text) => text.split(/[\s,]+/)).filter(Boolean) as T[];
  }

  /** For what may hold spaces or commas. */
  lines(name: string): string[] {
    return this.text(name)
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
  }

  number(name: string): number | undefined {
    return this.optional(name) === undefined ? undefined : Number(this.text(name));
  }

  /** Whether the form has this field at all. */
  has(name: string): boolean {
    return this.#data.has(name);
  }

  isTicked(name: string): boolean {
    return this.has(name);
  }

  json(name: string): Record<string, unknown> | undefined {
    try {
      return this.optional(name) === undefined ? undefined : (JSON.parse(this.text(name)) as Record<string, unknown>);
    } catch {
      throw new AgentIdPError("VALIDATION_ERROR", `${name} is not valid JSON`, { details: { field: name } });
    }
  }
}

const FormError = createContext<Error | null>(null);

interface FormProps {
  submitLabel: string;
  look?: ButtonProps["look"];
  onSubmit: (values: Values) => Promise<unknown>;
  onCancel?: () => void;
  children?: ReactNode;
}

/** After a failure it keeps what was typed, and marks the field that the server named. */
export function Form({ submitLabel, look = "primary", onSubmit, onCancel, children }: FormProps): ReactNode {
  const { mutate, error, isPending } = useMutation({ mutationFn: onSubmit });
  return (
    <form
      className="grid grid-cols-1 gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        if (!isPending) mutate(new Values(new FormData(event.currentTarget)));
      }}
    >
      <FormError value={error}>{children}</FormError>
      {/* In a long dialog, the buttons and what went wrong stay in sight. */}
      <div className="grid grid-cols-1 gap-3 pt-1 in-[dialog]:sticky in-[dialog]:-bottom-6 in-[dialog]:-mx-6 in-[dialog]:-mb-6 in-[dialog]:bg-card in-[dialog]:px-6 in-[dialog]:pt-3 in-[dialog]:pb-5">
        {error && <Notice tone="bad">{describeError(error)}</Notice>}
        <div className="flex justify-end gap-2">
          {onCancel && <Button onClick={onCancel}>Cancel</Button>}
          <Button type="submit" look={look} busy={isPending}>
            {submitLabel}
          </Button>
        </div>
      </div>
    </form>
  );
}

interface FieldProps {
  name: string;
  label: string;
  hint?: string;
  optional?: boolean;
}

type ControlProps = Pick<
  ComponentProps<"input">,
  "id" | "name" | "required" | "className" | "aria-invalid" | "aria-describedby"
>;

function Field({
  name,
  label,
  hint,
  optional,
  children,
}: FieldProps & { children: (props: ControlProps) => ReactNode }): ReactNode {
  const id = useId();
  const error = useContext(FormError);
  const isInvalid = error instanceof AgentIdPError && error.details?.field === name;
  return (
    <div className="grid min-w-0 content-start gap-1.5">
      <div className="flex items-baseline justify-between gap-2">
        <label htmlFor={id} className="font-medium">
          {label}
        </label>
        {optional && (
          <span aria-hidden className="text-xs text-muted">
            Optional
          </span>
        )}
      </div>
      {children({
        id,
        name,
        required: !optional,
        className: "control",
        "aria-invalid": isInvalid,
        "aria-describedby": hint && `${id}-hint`,
      })}
      {hint && (
        <p id={`${id}-hint`} className="text-xs text-muted">
          {hint}
        </p>
      )}
    </div>
  );
}

export function TextField({ name, label, hint, optional, ...input }: FieldProps & ComponentProps<"input">): ReactNode {
  return (
    <Field {...{ name, label, hint, optional }}>
      {(props) => <input autoComplete="off" spellCheck={false} {...props} {...input} />}
    </Field>
  );
}

export function AreaField({
  name,
  label,
  hint,
  optional,
  mono,
  ...area
}: FieldProps & ComponentProps<"textarea"> & { mono?: boolean }): ReactNode {
  return (
    <Field {...{ name, label, hint, optional }}>
      {(props) => (
        <textarea
          rows={3}
          spellCheck={false}
          {...props}
          className={`control ${mono ? "font-mono text-xs" : ""}`}
          {...area}
        />
      )}
    </Field>
  );
}

/** `choices` are values, or values with their names. */
export function SelectField({
  choices,
  defaultValue,
  onChoose,
  ...field
}: FieldProps & {
  choices: readonly (string | readonly [string, string])[];
  defaultValue?: string;
  onChoose?: (value: string) => void;
}): ReactNode {
  return (
    <Field {...field}>
      {(props) => (
        <select {...props} defaultValue={defaultValue} onChange={({ target }) => onChoose?.(target.value)}>
          {choices.map((choice) => {
            const [value, text] = typeof choice === "string" ? [choice, humanize(choice)] : choice;
            return (
              <option key={value} value={value}>
                {text}
              </option>
            );
          })}
        </select>
      )}
    </Field>
  );
}

export function Tick({ label, ...input }: { label: ReactNode } & ComponentProps<"input">): ReactNode {
  return (
    <label className="flex min-h-6 min-w-0 items-center gap-2 wrap-anywhere">
      <input type="checkbox" className="size-4 shrink-0" {...input} />
      {label}
    </label>
  );
}

interface TicksProps extends Omit<FieldProps, "optional"> {
  choices: readonly string[];
  ticked?: readonly string[] | undefined;
  nameOf?: (choice: string) => string;
}

/** What is ticked is always among the choices, or saving the form would drop it. */
export function Ticks({ name, label, hint, choices, ticked = [], nameOf = String }: TicksProps): ReactNode {
  return (
    <fieldset className="min-w-0">
      <legend className="mb-1.5 font-medium">{label}</legend>
      <div className="grid max-h-48 gap-x-4 gap-y-1 overflow-y-auto rounded-lg border p-3 sm:grid-cols-2">
        {[...new Set([...choices, ...ticked])].map((choice) => (
          <Tick
            key={choice}
            name={name}
            value={choice}
            label={nameOf(choice)}
            defaultChecked={ticked.includes(choice)}
          />
        ))}
      </div>
      {hint && <p className="mt-1.5 text-xs text-muted">{hint}</p>}
    </fieldset>
  );
}

export function Pair({ children }: { children: ReactNode }): ReactNode {
  return <div className="grid gap-4 sm:grid-cols-2">{children}</div>;
}
