import { expect, test } from "vitest";
import { server } from "../support/shared.ts";
import { openBrowser } from "./support.ts";

test.for([
  { width: 1440, colorScheme: "light" },
  { width: 390, colorScheme: "dark" },
])("the explorer explains nested fields, and its example works at $width pixels", async ({ width, colorScheme }) => {
  const org = await server.newOrganization();
  const options = { viewport: { width, height: 860 }, colorScheme };
  const { page, press, fill, see, inspect } = await openBrowser(server, options);
  const meaningOf = (field) =>
    page.getByRole("term").filter({ hasText: field }).first().locator("xpath=following-sibling::dd").textContent();

  await page.goto("/portal/api?operation=listAgents");
  expect(await meaningOf("data[].limits.maxCallsPerDay?")).toMatch(/^The most API calls in a day.*Example: 200$/);
  expect(await meaningOf("limit?")).toBe("The most items on a page.Example: 20Default: 20");
  expect(await meaningOf("details?")).toContain('"reason":"is required"');
  expect(await page.getByLabel("owner", { exact: true }).inputValue()).toBe("");

  // `act` holds itself, and `active` has a meaning for each of the answer's two forms.
  await press("POST /token/introspect");
  await see("The actor before this one");
  await see("False: the token is expired");

  await press("GET /agents/{id}");
  expect(await page.getByLabel("id", { exact: true }).inputValue()).toMatch(/^[\da-f-]{36}$/);

  await press("POST /agents");
  await fill({ "Access token": org.admin.token });
  await press("Send");
  await press("Send it");
  await see("Answer 201");
  await inspect(`portal-explorer-fields-${width}`);
});
