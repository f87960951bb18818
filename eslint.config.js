import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

// Imports run one way: a folder may import only the folders listed beside it.
const core = ["common", "signals", "config"];
const services = [...core, "device", "alarms", "history", "security"];
const faces = [...services, "plant"];
const layers = {
  common: [],
  signals: ["common"],
  config: ["common", "signals"],
  device: core,
  alarms: core,
  history: core,
  security: core,
  plant: services,
  opcua: faces,
  web: faces,
  kafka: faces,
  cli: [...faces, "opcua", "web", "kafka"],
};

function layerRule(layer, allowed) {
  const forbidden = Object.keys(layers).filter((name) => name !== layer && !allowed.includes(name));
  const patterns = forbidden.map((name) => ({
    regex: `^(\\.\\./)+${name}/`,
    message: `server/${layer} may not import server/${name}.`,
  }));
  if (layer !== "opcua") {
    patterns.push({
      regex: "^node-opcua(-server|-address-space)?$",
      message: "Only server/opcua imports node-opcua's server.",
    });
  }
  return {
    files: [`server/${layer}/**/*.ts`],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
}

export default defineConfig(
  { ignores: ["dist", "native/build", ".cache", "data"] },
  js.configs.recommended,
  {
    files: ["server/**/*.{ts,js}"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "no-undef": "off",
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
    },
  },
  // The set-up scripts are typed in JSDoc, which the type checker reads and this rule does not.
  {
    files: ["server/setup/**/*.js"],
    rules: { "@typescript-eslint/explicit-module-boundary-types": 0 },
  },
  {
    files: ["test/**/*.{ts,js,mjs}"],
    extends: [typescript.configs.recommended],
    rules: { "no-undef": "off" },
  },
  Object.entries(layers).map(([layer, allowed]) => layerRule(layer, allowed)),
);
