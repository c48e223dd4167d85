/** AgentIdP's largest answers have about 10 MB. */
export const LARGEST_ANSWER_MIB = 32;

/** An answer's body, or undefined as soon as it is too large. */
export async function readAnswerText(response: Response): Promise<string | undefined> {
  // There is no body, or a caller's own `fetch` has another kind of stream, and sets its own limit.
  if (!(response.body instanceof ReadableStream)) return response.text();
  const reader = (response.body as ReadableStream<Uint8Array>).getReader();
  const decoder = new TextDecoder();
  let text = "";
  let size = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    size += read.value.byteLength;
    if (size > LARGEST_ANSWER_MIB * 1024 * 1024) {
      await reader.cancel();
      return undefined;
    }
    text += decoder.decode(read.value, { stream: true });
  }
  return text + decoder.decode();
}
