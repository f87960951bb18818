import { expect } from "@jest/globals";
import { DataType } from "node-opcua-client";
import type { TestClient } from "../../support/client.js";

export const ai = (input: number) => `Card0.AI.${String(input).padStart(2, "0")}`;
export const alarmOf = (input: number) => `${ai(input)}.Alarm`;

/** Returns once a whole live interval has seen the voltage. */
export async function holdInput(client: TestClient, input: number, volts: number) {
  const pin = ai(input).replace("AI", "Simulator.AI");
  expect(await client.write(pin, volts, DataType.Double)).toBe("Good");
  const since = Date.now() + 50;
  await client.until(`${ai(input)}.Value`, (value) => Number(value.sourceTimestamp) > since);
}

/** Reads an alarm's plain variables. */
export function readTwins(client: TestClient, alarm: string, names: string[]) {
  return Promise.all(names.map((name) => client.value(`${alarm}.${name}`)));
}
