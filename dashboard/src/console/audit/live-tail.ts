import { useEffect, useEffectEvent, useState } from "react";
import { toast } from "../../ui/toasts.tsx";

const EVERY_MS = 5_000;
/** Limited because each read is a call, and the free tier has 1,000 a day. */
const MOST_READS = 60;

/** While it is on and the tab is seen, it reads every 5 s. After 5 minutes of that it turns itself off. */
export function useLiveTail(read: () => unknown): [isOn: boolean, setOn: (isOn: boolean) => void] {
  const [isOn, setOn] = useState(false);
  const readNow = useEffectEvent(read);
  useEffect(() => {
    if (!isOn) return;
    let reads = 1;
    readNow();
    const timer = setInterval(() => {
      if (document.hidden) return;
      if (reads++ < MOST_READS) return void readNow();
      clearInterval(timer);
      setOn(false);
      toast("The live tail has paused, to spare the day's quota.");
    }, EVERY_MS);
    return () => clearInterval(timer);
  }, [isOn]);
  return [isOn, setOn];
}
