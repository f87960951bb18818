// The DataType of each field of an event, as its type declares it.
import { DataType, resolveNodeId, type IAddressSpace, type UAObjectType } from "node-opcua";
import { membersOfType, type Declaration, type Members } from "../instantiate.js";
import { MODEL_URI } from "../names.js";

const dataTypes = new WeakMap<UAObjectType, Map<string, DataType>>();

/** Our own types share no name with a standard one. */
export function eventTypeNamed(space: IAddressSpace, name: string): UAObjectType {
  const type =
    space.findObjectType(name) ?? space.findObjectType(name, space.getNamespaceIndex(MODEL_URI));
  if (!type) throw new Error(`The nodeset has no ${name}`);
  return type;
}

/** `path` is a dotted browse path, such as `ActiveState.Id`. */
export function declaredDataType(type: UAObjectType, path: string): DataType {
  const known = dataTypes.get(type) ?? new Map<string, DataType>();
  const dataType = known.get(path) ?? findDataType(type, path);
  dataTypes.set(type, known.set(path, dataType));
  return dataType;
}

/** A field that may have any type is a Variant. */
function findDataType(type: UAObjectType, path: string): DataType {
  let members: Members | undefined = membersOfType(type);
  let field: Declaration | undefined;
  for (const name of path.split(".")) {
    field = members?.get(name);
    members = field?.members();
  }
  if (field?.kind !== "variable") return DataType.Variant;
  const dataType = type.addressSpace.findCorrespondingBasicDataType(resolveNodeId(field.dataType));
  return dataType === DataType.Null ? DataType.Variant : dataType;
}
