// Hands each test file the worker's one copy of the large libraries, as the server ships them.
import { jest } from "@jest/globals";

const shipped = (name: string) => `../../dist/libraries/${name}.js`;

const LIBRARIES = {
  // The bundle of node-opcua holds the packages that it is made of.
  "node-opcua": shipped("node-opcua"),
  "node-opcua-client": shipped("node-opcua"),
  "node-opcua-certificate-manager": shipped("node-opcua"),
  "node-opcua-debug": shipped("node-opcua"),
  "node-opcua-crypto": shipped("node-opcua-crypto"),
  yaml: shipped("yaml"),
  zod: shipped("zod"),
  winston: shipped("winston"),
  "fast-check": "fast-check",
};

for (const [name, source] of Object.entries(LIBRARIES)) {
  jest.unstable_mockModule(name, () => importOutside(source));
}
