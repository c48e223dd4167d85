import type { ReactNode } from "react";

/** Text that a stranger chose. In a box of its own, it can neither reorder the words around it nor draw over them. */
export function ForeignText({ children }: { children: string }): ReactNode {
  return <bdi className="inline-block max-w-full overflow-clip align-top wrap-anywhere">{children}</bdi>;
}
