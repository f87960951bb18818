// An error in a library's own timer or socket reaches none of our listeners, so its stack trace is
// used to find the face (OPC UA, the console or Kafka) that it belongs to.
import { stackOf } from "../common/errors.js";
import type { Face } from "../face/face.js";

const FACE_FRAMES: Readonly<Record<Face["name"], RegExp>> = {
  opcua: /\/dist\/(opcua\/|libraries\/code\/node-opcua\.cjs)/,
  web: /\/dist\/(web\/|libraries\/code\/fastify\.cjs)/,
  kafka: /\/dist\/kafka\/|\/node_modules\/@platformatic\/kafka\//,
};
const DEVICE_FRAME = /\/dist\/device\//;

/** The face that an uncaught error came from. Undefined if unsure, or if card code was involved. */
export function faceToBlame(error: unknown): Face["name"] | undefined {
  const frames = framesOf(error);
  if (frames.some((frame) => DEVICE_FRAME.test(frame))) return undefined;
  const names = Object.keys(FACE_FRAMES) as Face["name"][];
  return frames.flatMap((frame) => names.filter((name) => FACE_FRAMES[name].test(frame)))[0];
}

function framesOf(error: unknown): string[] {
  // The message may contain a client's text, which could be mistaken for a stack frame.
  const message = error instanceof Error ? error.message : String(error);
  const lines = stackOf(error).replace(message, "").replaceAll("\\", "/").split("\n");
  return lines.filter((line) => /^\s+at /.test(line));
}
