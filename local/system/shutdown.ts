const PARENT_POLL_MS = 200;

/** Aborts on Ctrl-C, SIGTERM or SIGHUP, and when the npm that launched this process is gone. */
export function watchForShutdown(): AbortSignal {
  const controller = new AbortController();
  // Not `once`: npm passes on a signal that the terminal has already sent, and the repeat must not end the clean-up.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => controller.abort());

  if (process.env.npm_lifecycle_event) {
    const parent = process.ppid;
    setInterval(() => process.ppid === parent || controller.abort(), PARENT_POLL_MS).unref();
  }
  return controller.signal;
}
