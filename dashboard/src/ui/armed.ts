import { useEffect, useState } from "react";

const ARMED_AFTER_MS = 700;

/**
 * False for a moment after a button has appeared, or its window has come to the front. A click that was meant for what
 * was there before must not count, and another site can close its own window half-way through a double click.
 */
export function useArmed(): boolean {
  const [isArmed, setArmed] = useState(false);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    function wait(): void {
      setArmed(false);
      clearTimeout(timer);
      timer = setTimeout(() => setArmed(true), ARMED_AFTER_MS);
    }
    wait();
    addEventListener("focus", wait);
    document.addEventListener("visibilitychange", wait);
    return () => {
      clearTimeout(timer);
      removeEventListener("focus", wait);
      document.removeEventListener("visibilitychange", wait);
    };
  }, []);
  return isArmed;
}
