// The whole card through a real client. The cases share one server.
import { afterAll, afterEach, beforeAll, describe, expect } from "@jest/globals";
import { hostServer } from "../support/hosted-server.js";
import { acquisitionCases } from "./served/acquisition-cases.js";
import { bridgeCases } from "./served/bridge-cases.js";
import { captureCases } from "./served/capture-cases.js";
import { CARDS, reset, type Cards } from "./served/cards.js";
import { manualCases } from "./served/manual-cases.js";
import { outputCases } from "./served/output-cases.js";
import { connectTo, type ServedPlant } from "./served/plant.js";
import { randomCases } from "./served/random-cases.js";
import { refusalCases } from "./served/refusal-cases.js";

let plant: ServedPlant;
const cards = {} as Cards;

beforeAll(async () => {
  plant = await connectTo(await hostServer({ cards: CARDS }));
  for (const { name } of CARDS) cards[name.toLowerCase()] = plant.card(name);
});
afterEach(async () => {
  await Promise.all([reset(cards.hr), reset(cards.dg)]);
  for (const card of Object.values(cards)) {
    expect(await card.value("Simulator.Misuse.Kinds")).toBe("");
  }
});
afterAll(() => plant.close());

describe("the manual's functions", () => manualCases(cards));
describe("acquisition", () => acquisitionCases(cards));
describe("captures", () => captureCases(cards, () => plant));
describe("outputs", () => outputCases(cards, () => plant));
describe("a bridge that cannot be read", () => bridgeCases(cards));
describe("at random", () => randomCases(cards));
describe("refusals", () => refusalCases(cards));
