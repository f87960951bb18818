// SHORT=1 asks a suite for its short pass, which leaves out the long repeats.
import { test } from "@jest/globals";

export const isShort = Boolean(process.env.SHORT);
export const longTest = isShort ? test.skip : test;
