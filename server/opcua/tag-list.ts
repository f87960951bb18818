// Lists the variables that clients would find, from an address space built without a server.
import "./stack/skip-self-test.js";
import {
  AddressSpace,
  DataType,
  generateAddressSpace,
  nodesets,
  type EUInformation,
  type Range,
} from "node-opcua";
import type { Owner } from "../common/owner.js";
import type { Core } from "../face/face.js";
import { buildAddressSpace } from "./address-space.js";
import type { BoundVariable } from "./binding.js";
import { CARDS_URI, NODESET_FILE } from "./names.js";

export interface Tag {
  readonly nodeId: string;
  /** The NodeId's identifier. */
  readonly path: string;
  /** For a plant's tag and the variables below it: that tag. */
  readonly plantTag: string | undefined;
  readonly name: string;
  readonly type: string;
  readonly unit: string;
  readonly low: number | undefined;
  readonly high: number | undefined;
  readonly states: readonly [whenFalse: string, whenTrue: string] | undefined;
  readonly access: "read" | "read/write";
  /** The least role that may write it. */
  readonly role: string;
  readonly history: boolean;
  readonly description: string;
}

/** An address space with the nodesets alone. */
export async function loadModel(): Promise<AddressSpace> {
  const space = AddressSpace.create();
  // The same order as in a server, so that the cards get index 2.
  space.registerNamespace("urn:pci9111-opcua");
  space.registerNamespace(CARDS_URI);
  await generateAddressSpace(space, [nodesets.standard, nodesets.di, NODESET_FILE]);
  return space;
}

export async function listTags({ registry, control }: Core, owner: Owner): Promise<Tag[]> {
  const space = await loadModel();
  try {
    const actorOf = () => ({ name: "", role: null, origin: "" });
    const { variables } = buildAddressSpace(space, registry, {
      control,
      actorOf,
      strictTypes: false,
      owner,
    });
    return [...variables.values()]
      .filter(({ point }) => registry.points.has(point.path))
      .map(tagOf);
  } finally {
    space.dispose();
  }
}

function tagOf({ node, point, dataType }: BoundVariable): Tag {
  const property = (name: string): unknown => node.getPropertyByName(name)?.readValue().value.value;
  const range = property("EURange") as Range | null | undefined;
  const unit = property("EngineeringUnits") as EUInformation | null | undefined;
  const { options } = point;
  return {
    nodeId: node.nodeId.toString(),
    path: point.path,
    plantTag: point.isOfTag ? point.tag : undefined,
    name: point.displayName,
    type: DataType[dataType] + (point.type === "FloatArray" ? "[]" : ""),
    unit: unit?.displayName.text ?? "",
    low: range?.low,
    high: range?.high,
    states: point.semantics.states,
    access: options.write ? "read/write" : "read",
    role: options.write?.role ?? "",
    history: (options.history ?? options.blocksOf ?? options.capturesOf) !== undefined,
    description: node.description.text ?? "",
  };
}
