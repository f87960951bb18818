// What the Server object says that this server can do.
import {
  DataType,
  getMinOPCUADate,
  NodeId,
  NodeIdType,
  ObjectIds,
  ObjectTypeIds,
  makeNodeId,
  VariantArrayType,
  type AddressSpace,
  type INamespace,
  type UAObject,
  type VariantOptions,
} from "node-opcua";
import { CARDS_URI, MODEL_URI } from "./names.js";

/** Facets of Part 7. No whole profile is claimed: those also need Cancel and a discovery server. */
const SERVER_FACETS = [
  ...["Core2017Facet", "ReverseConnect", "DataAccess", "Methods"],
  ...["StandardDataChangeSubscription2017", "AggregateSubscription"],
  ...["StandardEventSubscription", "AddressSpaceNotifier"],
  ...["ACBaseCondition", "ACRefresh2", "ACAddressSpaceInstance", "ACAlarm", "ACExclusiveAlarming"],
  ...["HistoricalRawData", "HistoricalDataAtTime", "AggregateHistorical", "BaseHistoricalEvent"],
];

export const PROFILES = [
  ...SERVER_FACETS.map((facet) => `http://opcfoundation.org/UA-Profile/Server/${facet}`),
  "http://opcfoundation.org/UA-Profile/Transport/uatcp-uasc-uabinary",
];

export const LOCALE = "en";

/** The value of IdType for string identifiers. */
const STRING_IDS = 1;

/** Adds the namespaces that have no entry to `Server/Namespaces` (Part 5, 6.3.13). */
export function describeNamespaces(space: AddressSpace): void {
  const names = new Map([
    [space.getOwnNamespace().namespaceUri, "Server"],
    [CARDS_URI, "Cards"],
    [MODEL_URI, "Model"],
  ]);
  for (const namespace of space.getNamespaceArray()) {
    const name = names.get(namespace.namespaceUri);
    if (name) addMetadata(space, namespace, `Namespaces.${name}`);
  }
}

function addMetadata(space: AddressSpace, namespace: INamespace, path: string): void {
  const own = space.getOwnNamespace();
  const metadata = own.addObject({
    nodeId: new NodeId(NodeIdType.STRING, path, own.index),
    browseName: { name: namespace.namespaceUri, namespaceIndex: namespace.index },
    componentOf: makeNodeId(ObjectIds.Server_Namespaces),
    typeDefinition: makeNodeId(ObjectTypeIds.NamespaceMetadataType),
  });
  // Only the model has a version, and nodes that are the same in every server.
  const isModel = namespace.namespaceUri === MODEL_URI;
  const { String, DateTime, Boolean, Int32 } = DataType;
  const arrayType = VariantArrayType.Array;
  const add = (name: string, type: string, value: VariantOptions) =>
    addProperty(metadata, name, type, value);
  add("NamespaceUri", "String", { dataType: String, value: namespace.namespaceUri });
  add("NamespaceVersion", "String", {
    dataType: String,
    value: isModel ? namespace.version : null,
  });
  add("NamespacePublicationDate", "DateTime", {
    dataType: DateTime,
    value: isModel ? namespace.publicationDate : getMinOPCUADate(),
  });
  add("IsNamespaceSubset", "Boolean", { dataType: Boolean, value: false });
  add("StaticNodeIdTypes", "IdType", {
    dataType: Int32,
    arrayType,
    value: isModel ? [STRING_IDS] : [],
  });
  add("StaticNumericNodeIdRange", "NumericRange", { dataType: String, arrayType, value: [] });
  add("StaticStringNodeIdPattern", "String", { dataType: String, value: "" });
}

function addProperty(parent: UAObject, name: string, dataType: string, value: VariantOptions) {
  const { namespace, value: path } = parent.nodeId;
  const property = parent.namespace.addVariable({
    nodeId: new NodeId(NodeIdType.STRING, `${String(path)}.${name}`, namespace),
    browseName: { name, namespaceIndex: 0 },
    propertyOf: parent,
    typeDefinition: "PropertyType",
    dataType,
    valueRank: value.arrayType === VariantArrayType.Array ? 1 : -1,
  });
  property.setValueFromSource(value);
}
