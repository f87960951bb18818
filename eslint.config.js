import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";
import { wallRule } from "./.ci/wall-rule.js";

// Imports run one way: a folder may import only the folders listed beside it.
const core = ["platform", "common", "signals", "config"];
const services = [...core, "device", "history", "security", "maintenance"];
const model = [...services, "journal", "export", "tags", "alarms", "calculated", "interlocks"];
const faces = ["opcua", "web", "kafka"];
const layers = {
  platform: [],
  common: ["platform"],
  signals: ["common"],
  config: ["platform", "common", "signals"],
  device: core,
  history: core,
  security: core,
  maintenance: [...core, "device"],
  journal: [...core, "history"],
  export: [...core, "history", "journal"],
  tags: [...services, "journal"],
  alarms: [...services, "journal", "tags"],
  calculated: [...services, "journal", "tags", "alarms"],
  interlocks: [...services, "journal", "tags", "alarms", "calculated"],
  face: model,
  ...Object.fromEntries(faces.map((face) => [face, [...model, "face"]])),
  app: [...model, "face", ...faces],
  cli: [...model, "face", ...faces, "app"],
  tools: [...core, "opcua"],
};

function layerRule(layer, allowed) {
  const forbidden = Object.keys(layers).filter((name) => name !== layer && !allowed.includes(name));
  const patterns = forbidden.map((name) => ({
    regex: `^(\\.\\./)+${name}/`,
    message: `server/${layer} may not import server/${name}.`,
  }));
  if (layer !== "platform") {
    patterns.push(...systemImports, {
      regex: "/platform/(linux|windows)/",
      message: "Import platform/platform.js, which chooses between the two.",
    });
  }
  if (layer !== "opcua" && layer !== "tools") {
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

const wall = {
  files: ["server/opcua/**/*.ts"],
  ignores: ["server/opcua/stack/**"],
  plugins: { pci9111: { rules: { wall: wallRule } } },
  rules: { "pci9111/wall": "error" },
};

// The operating system stays behind server/platform.
const SYSTEM_MEMBERS = {
  process: ["platform", "getuid", "geteuid", "getgid", "getegid", "getgroups", "setuid", "umask"],
  os: ["platform", "userInfo"],
  fs: ["access", "accessSync", "chmod", "chmodSync", "chown", "chownSync"],
};
const ASK_PLATFORM = "This differs between Linux and Windows. Use server/platform.";
const systemImports = Object.entries({ ...SYSTEM_MEMBERS, "fs/promises": SYSTEM_MEMBERS.fs }).map(
  ([name, members]) => ({
    regex: `^(node:)?${name}$`,
    importNames: members,
    message: ASK_PLATFORM,
  }),
);
const seam = {
  files: ["server/**/*.ts"],
  ignores: ["server/platform/**"],
  rules: {
    "no-restricted-properties": [
      "error",
      ...Object.entries(SYSTEM_MEMBERS).flatMap(([object, members]) =>
        members.map((property) => ({ object, property, message: ASK_PLATFORM })),
      ),
    ],
  },
};

// A face is stopped and started again in one process, so its Owner must hold all that it starts.
const ownership = {
  files: faces.map((face) => `server/${face}/**/*.ts`),
  ignores: ["server/web/browser/**"],
  rules: {
    "no-restricted-syntax": [
      "error",
      {
        selector: "CallExpression[callee.property.name='subscribe']",
        message: "In a face, use owner.listen.",
      },
      {
        selector:
          "CallExpression:matches([callee.name='setInterval'], [callee.property.name='setInterval'])",
        message: "In a face, use owner.every.",
      },
    ],
  },
};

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
  wall,
  seam,
  ownership,
);
