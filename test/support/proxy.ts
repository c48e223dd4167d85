import { request as forward } from "node:http";
import { buffer, json } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { listen } from "./issuer.ts";

/** Stands before a server. `fault` may answer by itself and give true. */
export async function startProxy(target, atEnd = onTestFinished) {
  const self = { seen: [], fault: undefined };
  const { url, close } = await listen(async (request, response) => {
    const body = await buffer(request).catch(() => Buffer.alloc(0));
    const { method } = request;
    const headers = { ...request.headers, "accept-encoding": "identity" };
    const line = `${method} ${request.url.replace("/api/v1/", "").split("?")[0]}`;
    self.seen.push(line);
    const pass = (added) =>
      new Promise((resolve) => {
        const outgoing = forward(
          target + request.url,
          { method, headers: { ...headers, ...added }, agent: false },
          resolve,
        );
        outgoing.on("error", () => response.destroy()).end(body);
        response.on("close", () => outgoing.destroy());
      });
    if (await self.fault?.({ line, request, response, pass })) return;
    const answer = await pass();
    answer.on("error", () => response.destroy()).pipe(response.writeHead(answer.statusCode, answer.headers));
  });
  atEnd(close);
  return Object.assign(self, {
    url,
    close,
    count: (line) => self.seen.filter((each) => each === line).length,
    /** The next requests that match get these faults, one each. */
    failNext(wanted, ...faults) {
      self.fault = async (exchange) => {
        if (exchange.line !== wanted || faults.length === 0) return false;
        await faults.shift()(exchange);
        return true;
      };
    },
  });
}

export const answering =
  (status, body, headers) =>
  ({ response }) =>
    response.writeHead(status, headers).end(typeof body === "string" ? body : JSON.stringify(body));

export const losingTheAnswer = async ({ pass, response }) => {
  await pass();
  response.destroy();
};

export function endless({ response }) {
  const write = () => response.write(Buffer.alloc(2 ** 20, " "));
  response.writeHead(200).on("drain", write);
  write();
}

export const hanging = () => {};

export const rewriting =
  (change) =>
  async ({ pass, response }) => {
    const answer = await pass();
    response.writeHead(answer.statusCode).end(JSON.stringify(change(await json(answer))));
  };
