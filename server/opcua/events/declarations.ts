// The DataType of each field of an event, as its type declares it.
import {
  DataType,
  NodeClass,
  type BaseNode,
  type IAddressSpace,
  type UAObject,
  type UAObjectType,
  type UAVariable,
  type UAVariableType,
} from "node-opcua";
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

function findDataType(type: UAObjectType, path: string): DataType {
  let declarations = withSupertypes(type);
  for (const name of path.split(".")) {
    declarations = declarations
      .flatMap((declaration) => declaration.getAggregates())
      .filter(({ browseName }) => browseName.name === name)
      .flatMap((member) => [member, ...withSupertypes((member as UAObject).typeDefinitionObj)]);
  }
  const [variable] = declarations;
  const isVariable = variable?.nodeClass === NodeClass.Variable;
  const dataType = isVariable ? (variable as UAVariable).getBasicDataType() : DataType.Null;
  return dataType === DataType.Null ? DataType.Variant : dataType;
}

function withSupertypes(type: UAObjectType | UAVariableType | null): BaseNode[] {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- both kinds of type are BaseNodes.
  return type ? [type, ...withSupertypes(type.subtypeOfObj)] : [];
}
