import * as ua from "node-opcua";
import type { TestClient } from "./client.js";

/** Gives a TestClient WireClient's `request`, so that a Subscriber can run on a secure channel. */
export function byHand({ session }: TestClient) {
  const request = (service: string, fields: object = {}) =>
    new Promise((resolve, reject) => {
      // The public method would try to mend a session that has ended.
      session._performMessageTransaction(new ua[`${service}Request`](fields), (error, response) =>
        error ? reject(error) : resolve(response),
      );
    });
  return { request };
}
