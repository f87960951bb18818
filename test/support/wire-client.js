// A client that does only what it is told: it never publishes, acknowledges or reconnects by
// itself. It is cheap enough to run by the thousand, and speaks without encryption only.
import "../../dist/opcua/stack/skip-self-test.js";
import { once } from "node:events";
import { createConnection } from "node:net";

const ua = await import("node-opcua");

const NO_SECURITY = "http://opcfoundation.org/UA/SecurityPolicy#None";
const CHUNK_BYTES = 65_535;
/** Type, size, channel, token, sequence number and request id. */
export const CHUNK_HEAD_BYTES = 24;

function uint32s(...numbers) {
  return Buffer.from(Uint32Array.from(numbers).buffer);
}

function text(value) {
  return Buffer.concat([uint32s(Buffer.byteLength(value)), Buffer.from(value)]);
}

function frame(type, ...parts) {
  const body = Buffer.concat(parts);
  return Buffer.concat([Buffer.from(type), uint32s(8 + body.length), body]);
}

function encode(request) {
  const stream = new ua.BinaryStream(4 + request.binaryStoreSize());
  ua.encodeNodeId(request.schema.encodingDefaultBinary, stream);
  request.encode(stream);
  return stream.buffer;
}

function statusError(code) {
  return new Error(ua.coerceStatusCode(code).name);
}

export class WireClient {
  /** The session's token. Give it to another client to move the session there. */
  token;
  #waiting = new Map();
  #unread = Buffer.alloc(0);
  #ids = { channel: 0, token: 0, sequence: 0, request: 0 };

  constructor(url, socketOptions = {}) {
    const { hostname, port } = new URL(url);
    this.url = url;
    this.socket = createConnection({
      host: hostname,
      port: Number(port),
      noDelay: true,
      ...socketOptions,
    });
    this.socket.on("data", (data) => this.#receive(data));
    this.socket.on("error", () => undefined);
    this.closed = new Promise((resolve) => this.socket.once("close", resolve));
    void this.closed.then(() => this.#failAll(new Error("The connection closed")));
  }

  /** Opens a channel without a session. */
  static async open(url, { maxMessageSize = 0, maxChunkCount = 0, wrongBody } = {}) {
    const client = new this(url);
    await once(client.socket, "connect");
    const limits = uint32s(0, CHUNK_BYTES, CHUNK_BYTES, maxMessageSize, maxChunkCount);
    client.socket.write(frame("HELF", limits, text(url)));
    await client.#answerTo(0);
    await client.#openChannel(undefined, wrongBody);
    return client;
  }

  /** Opens a channel and an anonymous session. */
  static async connect(url, { sessionTimeout = 300_000, ...limits } = {}) {
    const client = await this.open(url, limits);
    try {
      await client.createSession(sessionTimeout);
      await client.activate();
      return client;
    } catch (error) {
      client.drop();
      throw error;
    }
  }

  async createSession(requestedSessionTimeout = 300_000) {
    const created = await this.request("CreateSession", {
      clientDescription: { applicationUri: "urn:test:wire", applicationName: { text: "wire" } },
      endpointUrl: this.url,
      requestedSessionTimeout,
    });
    this.token = created.authenticationToken;
    this.identities = created.serverEndpoints.find(
      ({ securityPolicyUri }) => securityPolicyUri === NO_SECURITY,
    ).userIdentityTokens;
    return created;
  }

  activate(userIdentityToken = this.#anonymous()) {
    return this.request("ActivateSession", { userIdentityToken });
  }

  /** Takes over the session of a client whose link has dropped. */
  resume({ token, identities }) {
    Object.assign(this, { token, identities });
    return this.activate();
  }

  /** Rejects with an error whose message is the name of a bad service result. */
  async request(service, fields = {}) {
    return this.#decode(service, await this.requestBytes(service, fields));
  }

  /** Gives the response's body, for a caller that decodes it itself. */
  requestBytes(service, fields) {
    const bytes = this.bytesOf(service, fields);
    const answer = this.#answerTo(this.#ids.request);
    this.socket.write(bytes);
    return answer;
  }

  /** The chunks of a request. They take sequence numbers, so they must be the next to be sent. */
  bytesOf(service, fields) {
    const ids = this.#ids;
    const requestHeader = { authenticationToken: this.token, requestHandle: ++ids.request };
    const body = encode(new ua[`${service}Request`]({ requestHeader, ...fields }));
    const room = CHUNK_BYTES - CHUNK_HEAD_BYTES;
    const chunks = [];
    for (let at = 0; at < body.length; at += room) {
      const head = uint32s(ids.channel, ids.token, ++ids.sequence, ids.request);
      const type = at + room < body.length ? "MSGC" : "MSGF";
      chunks.push(frame(type, head, body.subarray(at, at + room)));
    }
    return Buffer.concat(chunks);
  }

  async value(nodeId) {
    const { results } = await this.request("Read", { nodesToRead: [{ nodeId }] });
    return results[0].value.value;
  }

  /** One page of raw history. */
  async historyPage(nodeId, { continuationPoint, ...range }) {
    const { results } = await this.request("HistoryRead", {
      historyReadDetails: new ua.ReadRawModifiedDetails({ returnBounds: false, ...range }),
      timestampsToReturn: ua.TimestampsToReturn.Source,
      nodesToRead: [{ nodeId, continuationPoint }],
    });
    const [{ statusCode, historyData, continuationPoint: next }] = results;
    if (statusCode.isBad()) throw statusError(statusCode.value);
    return { values: historyData?.dataValues ?? [], next };
  }

  async close() {
    await this.request("CloseSession", { deleteSubscriptions: true });
    this.socket.end();
    await this.closed;
  }

  drop() {
    this.socket.destroy();
  }

  /** Asks for a new token, as a client must before the last one's ten minutes are over. */
  renew() {
    return this.#openChannel(ua.SecurityTokenRequestType.Renew);
  }

  async #openChannel(requestType = ua.SecurityTokenRequestType.Issue, wrongBody) {
    const ids = this.#ids;
    const request =
      wrongBody ??
      new ua.OpenSecureChannelRequest({
        requestType,
        securityMode: ua.MessageSecurityMode.None,
        requestedLifetime: 600_000,
      });
    const noCertificates = uint32s(-1, -1);
    const head = [uint32s(ids.channel), text(NO_SECURITY), noCertificates];
    this.socket.write(
      frame("OPNF", ...head, uint32s(++ids.sequence, ++ids.request), encode(request)),
    );
    const { securityToken } = this.#decode("OpenSecureChannel", await this.#answerTo(ids.request));
    Object.assign(ids, { channel: securityToken.channelId, token: securityToken.tokenId });
  }

  #anonymous() {
    const policy = this.identities.find((each) => each.tokenType === ua.UserTokenType.Anonymous);
    return new ua.AnonymousIdentityToken({ policyId: policy?.policyId });
  }

  #answerTo(requestId) {
    if (this.socket.destroyed) return Promise.reject(new Error("The connection closed"));
    return new Promise((resolve, reject) => {
      this.#waiting.set(requestId, { resolve, reject, parts: [] });
    });
  }

  #decode(service, body) {
    const stream = new ua.BinaryStream(body);
    const isFault =
      ua.decodeNodeId(stream).value === ua.ObjectIds.ServiceFault_Encoding_DefaultBinary;
    const response = isFault ? new ua.ServiceFault() : new ua[`${service}Response`]();
    response.decode(stream);
    const { serviceResult } = response.responseHeader;
    if (serviceResult.isBad()) throw statusError(serviceResult.value);
    return response;
  }

  #receive(data) {
    let unread = Buffer.concat([this.#unread, data]);
    while (unread.length >= 8 && unread.length >= unread.readUInt32LE(4)) {
      this.#take(unread.subarray(0, unread.readUInt32LE(4)));
      unread = unread.subarray(unread.readUInt32LE(4));
    }
    this.#unread = unread;
  }

  #take(chunk) {
    const type = chunk.toString("latin1", 0, 4);
    if (type === "ERRF") return this.#failAll(statusError(chunk.readUInt32LE(8)));
    // An OPN chunk has a policy and two null certificates in the place of the token's id.
    const bodyAt = CHUNK_HEAD_BYTES + (type === "OPNF" ? NO_SECURITY.length + 8 : 0);
    const requestId = type === "ACKF" ? 0 : chunk.readUInt32LE(bodyAt - 4);
    const waiting = this.#waiting.get(requestId);
    waiting?.parts.push(chunk.subarray(bodyAt));
    if (type === "MSGC") return;
    this.#waiting.delete(requestId);
    if (type === "MSGA") waiting?.reject(statusError(chunk.readUInt32LE(bodyAt)));
    else waiting?.resolve(Buffer.concat(waiting.parts));
  }

  #failAll(error) {
    for (const { reject } of this.#waiting.values()) reject(error);
    this.#waiting.clear();
  }
}
