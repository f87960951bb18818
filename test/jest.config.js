// Suites that need more than Node and a compiler run only when SUITE names their folder.
const separateSuites = ["interop", "kernel", "browser", "brokers", "package", "endurance"];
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
  // A client left open by a failed test must not hang the run.
  forceExit: true,
  testTimeout: 120_000,
  maxWorkers: 2,
  workerIdleMemoryLimit: "1GB",
  setupFiles: [
    "<rootDir>/test/support/bigint-json.ts",
    "<rootDir>/server/opcua/security/skip-self-test.ts",
  ],
};
