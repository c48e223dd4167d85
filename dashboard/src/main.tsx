import { QueryClientProvider } from "@tanstack/react-query";
import { lazy, StrictMode, Suspense } from "react";
import { createRoot } from "react-dom/client";
import { Redirect, Route, Switch } from "wouter";
import { queryClient } from "./data/queries.ts";
import { ErrorBoundary } from "./ui/states.tsx";
import { applySavedTheme } from "./ui/theme.tsx";
import { Toasts } from "./ui/toasts.tsx";

const Console = lazy(async () => ({ default: (await import("./console/console.tsx")).Console }));
const SignInPage = lazy(async () => ({ default: (await import("./sign-in/sign-in-page.tsx")).SignInPage }));
const CallbackPage = lazy(async () => ({ default: (await import("./sign-in/callback-page.tsx")).CallbackPage }));
const AuthorizePage = lazy(async () => ({ default: (await import("./authorize/authorize-page.tsx")).AuthorizePage }));
const ConnectPage = lazy(async () => ({ default: (await import("./connect/connect-page.tsx")).ConnectPage }));
const ConnectedPage = lazy(async () => ({ default: (await import("./connect/connected-page.tsx")).ConnectedPage }));
const Portal = lazy(async () => ({ default: (await import("./portal/portal.tsx")).Portal }));

/** Addresses that people guess or have bookmarked, and the pages that they mean. */
const OTHER_ADDRESSES = {
  "/dashboard/login": "/dashboard",
  "/portal/login": "/dashboard",
  "/portal/analytics": "/dashboard",
  "/portal/settings": "/dashboard/billing",
  "/portal/get-started": "/portal",
  "/portal/pricing": "/portal/plans",
};

applySavedTheme();
createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <ErrorBoundary>
        <Suspense>
          <Switch>
            {Object.entries(OTHER_ADDRESSES).map(([from, to]) => (
              <Route key={from} path={from}>
                <Redirect to={to} replace />
              </Route>
            ))}
            <Route path="/dashboard/agents/:id/:tab">
              {({ id, tab }) => (
                <Redirect to={`/dashboard/agents/${encodeURIComponent(id)}?${new URLSearchParams({ tab })}`} replace />
              )}
            </Route>
            <Route path="/dashboard" nest>
              <Console />
            </Route>
            <Route path="/portal" nest>
              <Portal />
            </Route>
            <Route path="/o/:id/authorize">{({ id }) => <AuthorizePage organizationId={id} />}</Route>
            <Route path="/o/:id/sign-in">{({ id }) => <SignInPage organizationId={id} />}</Route>
            <Route path="/o/:id/sso/:providerId/callback">
              {({ id, providerId }) => <CallbackPage organizationId={id} providerId={providerId} />}
            </Route>
            <Route path="/o/:id/providers/:providerId/connect">
              {({ id, providerId }) => <ConnectPage organizationId={id} providerId={providerId} />}
            </Route>
            <Route path="/o/:id/providers/:providerId/callback">
              {({ id, providerId }) => <ConnectedPage organizationId={id} providerId={providerId} />}
            </Route>
            <Redirect to="/portal" replace />
          </Switch>
        </Suspense>
      </ErrorBoundary>
      <Toasts />
    </QueryClientProvider>
  </StrictMode>,
);
