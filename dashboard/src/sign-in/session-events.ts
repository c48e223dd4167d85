// A tab cannot see the session's cookie, so the one that changes it says so.
const CHANNEL = "agentidp.sessions";

export function announceSessionChange(organizationId: string): void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.postMessage(organizationId);
  channel.close();
}

/** For each sign-in and sign-out, in this tab or another. It gives the function that stops listening. */
export function onSessionChange(listener: (organizationId: string) => void): () => void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = ({ data }: MessageEvent<string>) => listener(data);
  return () => channel.close();
}

/** A tab that the browser had put to sleep may have missed an announcement. */
export function onReturnToTab(listener: () => void): () => void {
  const onEvent = (): void => void (document.hidden || listener());
  addEventListener("focus", onEvent);
  document.addEventListener("visibilitychange", onEvent);
  return () => {
    removeEventListener("focus", onEvent);
    document.removeEventListener("visibilitychange", onEvent);
  };
}
