// Requests to the program. The page's own address holds the token, so they are relative to it.

/**
 * Sends a request, and throws the program's message if it is refused.
 * @param {string} name
 * @param {object} [body] a Blob goes as it is, anything else as JSON
 */
export async function send(name, body) {
  const content = body instanceof Blob ? body : JSON.stringify(body);
  const response = await fetch(name, body && { method: "POST", body: content }).catch(() => {
    throw new Error(
      "fairline edit has stopped. The points are still here, and Save can download them.",
    );
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/**
 * Sends a request whose answer is JSON.
 * @param {string} name
 * @param {object} [body]
 */
export async function call(name, body) {
  return (await send(name, body)).json();
}

/**
 * Makes a trigger for `job` that never has two runs under way. However often it is pulled during a
 * run, one more follows, so a drag never builds up a queue.
 * @param {() => Promise<void>} job it must not throw
 */
export function latest(job) {
  let [running, due] = [false, false];
  return async () => {
    due = true;
    if (running) return;
    running = true;
    while (due) {
      due = false;
      await job();
    }
    running = false;
  };
}
