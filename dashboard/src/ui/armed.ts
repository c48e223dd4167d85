import { useEffect, useState } from "react";

const ARMED_AFTER_MS = 700;

/**
 * Whether a button that gives something away may take a click. A click that was meant for what was there before must not
 * count: another site can load this page behind its own window, and close that between the halves of a double click.
 */
export function useArmed(): boolean {
  const [isArmed, setArmed] = useState(false);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    function wait(): void {
      clearTimeout(timer);
      setArmed(false);
      timer = setTimeout(() => setArmed(true), ARMED_AFTER_MS);
    }
    wait();
    addEventListener("focus", wait);
    return () => {
      clearTimeout(timer);
      removeEventListener("focus", wait);
    };
  }, []);
  return isArmed;
}
