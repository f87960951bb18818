// Stock node-opcua with nothing of its own: empty-node-opcua.js FOLDER PORT
import { OPCUACertificateManager, OPCUAServer } from "node-opcua";

const [folder, port] = process.argv.slice(2);
const server = new OPCUAServer({
  host: "127.0.0.1",
  hostname: "127.0.0.1",
  port: Number(port),
  serverCertificateManager: new OPCUACertificateManager({ rootFolder: `${folder}/server` }),
  userCertificateManager: new OPCUACertificateManager({ rootFolder: `${folder}/users` }),
});
await server.start();
console.log(`OPC UA: ${server.getEndpointUrl()}`);
