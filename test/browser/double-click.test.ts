// Another site can load one of our pages behind a window of its own, and close that between the halves of a double click.
import { expect, test } from "vitest";
import { PAY_SCOPES, PAYMENT, withServer } from "../support/acting.ts";
import { must } from "../support/client.ts";
import { FILE_SCOPES } from "../support/grants.ts";
import { invite } from "../support/people.ts";
import { addProvider, startMockProvider } from "../support/providers.ts";
import { server } from "../support/shared.ts";
import { openBrowser } from "./support.ts";

test("Approve, Allow and Connect take no click just after their window has come to the front", async () => {
  const { org, client, ask } = await withServer(server);
  const bo = await invite(org, "member", { scopes: [...FILE_SCOPES, ...PAY_SCOPES] });
  await must(200, ask({ login_hint: bo.email, authorization_details: JSON.stringify(PAYMENT) }));
  const provider = await addProvider(org, await startMockProvider());
  const { page, openLink } = await openBrowser(server);
  await openLink(bo);
  const pages = {
    Approve: "/dashboard/approvals",
    Allow: client.request().url,
    Connect: `${org.issuer}/${provider.path}/connect`,
  };
  const ignored = [];
  for (const [name, url] of Object.entries(pages)) {
    await page.goto(url);
    const ready = page.getByRole("button", { name, exact: true, disabled: false });
    // Under Playwright every page has the focus all the time, so the test has to send the event.
    const isDisabled = await ready.evaluate(async (button) => {
      dispatchEvent(new FocusEvent("focus"));
      await Promise.resolve();
      return button.disabled;
    });
    if (isDisabled) ignored.push(name);
    await ready.waitFor();
  }
  expect(ignored).toEqual(Object.keys(pages));
});
