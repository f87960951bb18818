// V8 gives every object of the form `{ ...first, more }` a hidden class of its own, and each
// function that then reads it takes its slowest path. node-opcua makes several such objects for
// each node of a nodeset, which adds half to the time that the nodesets take to load.
import { parseSync, Visitor } from "rolldown/utils";

/** Changes nothing about the object, but the spread is no longer the first member. */
const FIRST_MEMBER = "__proto__: Object.prototype, ";

/** @type {import("rolldown").Plugin} */
export const plainSpread = {
  name: "plain-spread",
  transform: {
    filter: { id: /node-opcua-address-space.*\.js$/, code: "..." },
    handler: withoutLeadingSpreads,
  },
};

/** @param {string} code A module. */
function withoutLeadingSpreads(code) {
  /** @type {number[]} */
  const places = [];
  new Visitor({
    ObjectExpression({ properties: [first] }) {
      if (first?.type === "SpreadElement") places.push(first.start);
    },
  }).visit(parseSync("module.js", code).program);
  return places
    .sort((a, b) => b - a)
    .reduce((text, at) => text.slice(0, at) + FIRST_MEMBER + text.slice(at), code);
}
