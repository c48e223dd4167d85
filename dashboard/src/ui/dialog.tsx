import { X } from "lucide-react";
import { type ReactNode, useId, useLayoutEffect, useRef } from "react";
import { Button } from "./button.tsx";

/** The browser's own, which traps the focus, closes on Escape and gives the focus back. */
export function Dialog({
  title,
  onClose,
  wide,
  children,
}: {
  title: string;
  onClose: () => void;
  wide?: boolean;
  children: ReactNode;
}): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    element?.querySelector<HTMLElement>("input:not([type=checkbox], [type=hidden]), select, textarea")?.focus();
    return () => element?.close();
  }, []);
  return (
    <dialog
      ref={dialog}
      aria-labelledby={titleId}
      onClose={({ currentTarget }) => currentTarget.open || onClose()}
      className={`m-auto w-[calc(100%-2rem)] scroll-pb-20 rounded-2xl border bg-card p-6 text-left text-sm font-normal whitespace-normal text-ink shadow-2xl backdrop:bg-black/50 ${wide ? "max-w-2xl" : "max-w-lg"}`}
    >
      <div className="mb-4 flex items-start justify-between gap-4">
        <h2 id={titleId} className="min-w-0 text-lg font-semibold wrap-anywhere">
          {title}
        </h2>
        <Button look="quiet" small icon={X} aria-label="Close" onClick={onClose} />
      </div>
      {children}
    </dialog>
  );
}
