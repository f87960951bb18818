import type { Answers } from "../protocol.js";
import { get } from "./api.js";

/** Half of the server's limit on the size of a request's headers. */
const LONGEST_QUERY = 8000;

/** Asks for any number of paths, in as many requests as their length needs. */
export function getByPaths<Route extends "readings" | "recent">(
  route: Route,
  paths: Iterable<string>,
): Promise<Answers[Route][]> {
  const groups: string[][] = [];
  let length = Infinity;
  for (const path of paths) {
    if (length > LONGEST_QUERY) length = 0;
    if (length === 0) groups.push([]);
    groups.at(-1)?.push(path);
    length += encodeURIComponent(`${path},`).length;
  }
  return Promise.all(groups.map((group) => get(route, { paths: group.join() })));
}
