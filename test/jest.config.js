// Suites that are slow, or need more than Node and a compiler, run only when SUITE names their folder.
const separateSuites = [
  "interop",
  "kernel",
  "browser",
  "brokers",
  "package",
  "endurance",
  "manual",
  "windows",
];
const suite = process.env.SUITE;

export default {
  rootDir: "..",
  roots: [`<rootDir>/test/${suite ?? ""}`],
  testMatch: ["**/*.test.ts"],
  testPathIgnorePatterns: suite ? [] : separateSuites.map((name) => `<rootDir>/test/${name}/`),
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": ["$1.js", "$1.ts"] },
  transform: {
    "\\.ts$": ["@swc/jest", { jsc: { parser: { syntax: "typescript" }, target: "es2023" } }],
  },
  testEnvironment: "<rootDir>/test/support/environment.js",
  testSequencer: "<rootDir>/test/support/sequencer.js",
  // The tests of a file run in an order that the seed decides, so none can lean on another.
  randomize: true,
  restoreMocks: true,
  testTimeout: 120_000,
  // The tests of `npm test` wait for half of their time, so four keep two cores busy.
  maxWorkers: suite ? 2 : 4,
  workerIdleMemoryLimit: "1GB",
  setupFiles: ["<rootDir>/test/support/bigint-json.ts", "<rootDir>/test/support/libraries.ts"],
};
