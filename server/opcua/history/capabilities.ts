// What the address space says about history.
import {
  AccessLevelFlag,
  DataType,
  EventFilter,
  EventNotifierFlags,
  makeNodeId,
  NodeId,
  NodeIdType,
  ObjectIds,
  ObjectTypeIds,
  StatusCodes,
  VariableIds,
  Variant,
  DataValue,
  AttributeIds,
  type AddressSpace,
  type BaseNode,
  type OPCUAServer,
  type UAObject,
  type UAVariable,
} from "node-opcua";
import { DEFAULT_CONFIGURATION } from "../../history/aggregates/status.js";
import type { History } from "../../history/history.js";
import { preciseDate } from "../encoding/values.js";
import { AGGREGATE_IDS } from "./computed-read.js";
import { MAX_EVENTS_PER_PAGE, MAX_VALUES_PER_PAGE, type HistoryTarget } from "./read.js";

const FIELDS_OF_EVERY_EVENT = [
  ...["EventId", "EventType", "SourceNode", "SourceName"],
  ...["Time", "ReceiveTime", "Message", "Severity"],
];
/** History and subscriptions compute the same aggregates. */
const AGGREGATE_FOLDERS = [
  ObjectIds.HistoryServerCapabilities_AggregateFunctions,
  ObjectIds.Server_ServerCapabilities_AggregateFunctions,
];
const READ_ONLY = { accessLevel: "CurrentRead", userAccessLevel: "CurrentRead" };

export function describeServer(server: OPCUAServer, space: AddressSpace): void {
  const capabilities = server.engine.historyServerCapabilities;
  capabilities.accessHistoryDataCapability = true;
  capabilities.accessHistoryEventsCapability = true;
  capabilities.maxReturnDataValues = MAX_VALUES_PER_PAGE;
  capabilities.maxReturnEventValues = MAX_EVENTS_PER_PAGE;

  for (const folder of AGGREGATE_FOLDERS.map((id) => standardNode(space, id))) {
    for (const id of AGGREGATE_IDS.keys()) {
      folder.addReference({ referenceType: "Organizes", nodeId: makeNodeId(id) });
    }
  }
  const { treatUncertainAsBad, percentDataBad, percentDataGood, useSlopedExtrapolation } =
    DEFAULT_CONFIGURATION;
  const defaults = standardNode(space, ObjectIds.DefaultHAConfiguration) as UAObject;
  const aggregates = standardNode(space, ObjectIds.DefaultHAConfiguration_AggregateConfiguration);
  setProperties(aggregates as UAObject, {
    TreatUncertainAsBad: treatUncertainAsBad,
    PercentDataBad: percentDataBad,
    PercentDataGood: percentDataGood,
    UseSlopedExtrapolation: useSlopedExtrapolation,
  });
  setProperties(defaults, { Stepped: false, ServerTimestampSupported: true });
  const supported = VariableIds.HistoryServerCapabilities_ServerTimestampSupported;
  setValue(standardNode(space, supported) as UAVariable, true);
}

/** Gives a variable its history bits and an HA Configuration of its own. */
export function describeVariable(
  node: UAVariable,
  { series, stepped }: HistoryTarget,
  history: Pick<History, "oldestOf">,
): void {
  node.historizing = true;
  node.accessLevel |= AccessLevelFlag.HistoryRead;
  node.userAccessLevel = (node.userAccessLevel ?? node.accessLevel) | AccessLevelFlag.HistoryRead;

  // Instantiating the type would be far slower, and would copy the AggregateConfiguration.
  const configuration = node.namespace.addObject({
    nodeId: childId(node, "HAConfiguration"),
    browseName: { name: "HA Configuration", namespaceIndex: 0 },
    typeDefinition: makeNodeId(ObjectTypeIds.HistoricalDataConfigurationType),
    references: [
      { referenceType: "HasHistoricalConfiguration", isForward: false, nodeId: node.nodeId },
      {
        referenceType: "HasComponent",
        nodeId: makeNodeId(ObjectIds.DefaultHAConfiguration_AggregateConfiguration),
      },
    ],
  });
  setValue(addProperty(configuration, "Stepped", "Boolean"), stepped);
  addProperty(configuration, "StartOfArchive", "UtcTime").bindVariable({
    timestamped_get() {
      const oldest = history.oldestOf(series);
      if (oldest === undefined) return new DataValue({ statusCode: StatusCodes.BadNoData });
      return new DataValue({ value: { dataType: DataType.DateTime, value: preciseDate(oldest) } });
    },
  });
}

export function describeNotifier(notifier: UAObject, namespaceIndex: number): void {
  notifier.setEventNotifier(notifier.eventNotifier | EventNotifierFlags.HistoryRead);
  if (notifier.getPropertyByName("HistoricalEventFilter")) return;
  const selectClauses = FIELDS_OF_EVERY_EVENT.map((name) => ({
    typeDefinitionId: makeNodeId(ObjectTypeIds.BaseEventType),
    browsePath: [{ name }],
    attributeId: AttributeIds.Value,
  }));
  const property = addProperty(notifier, "HistoricalEventFilter", "EventFilter", namespaceIndex);
  const value = new EventFilter({ selectClauses });
  property.setValueFromSource(new Variant({ dataType: DataType.ExtensionObject, value }));
}

function addProperty(parent: BaseNode, name: string, dataType: string, index?: number): UAVariable {
  const nodeId = childId(parent, name, index);
  return parent.addressSpace.getNamespace(nodeId.namespace).addVariable({
    nodeId,
    browseName: { name, namespaceIndex: 0 },
    propertyOf: parent,
    typeDefinition: "PropertyType",
    dataType,
    minimumSamplingInterval: 1000,
    ...READ_ONLY,
  });
}

/** The parent's dotted path, extended. The Server object has none, so its name stands in. */
function childId(parent: BaseNode, name: string, index = parent.nodeId.namespace): NodeId {
  const { value } = parent.nodeId;
  const path = typeof value === "string" ? value : parent.browseName.name;
  return new NodeId(NodeIdType.STRING, `${path ?? ""}.${name}`, index);
}

function standardNode(space: AddressSpace, id: number): BaseNode {
  const node = space.findNode(makeNodeId(id));
  if (!node) throw new Error(`The standard nodeset has no node ${id}`);
  return node;
}

function setProperties(parent: UAObject, values: Record<string, boolean | number>): void {
  for (const [name, value] of Object.entries(values)) {
    setValue(parent.getPropertyByName(name) as UAVariable, value);
  }
}

function setValue(variable: UAVariable, value: boolean | number): void {
  variable.setValueFromSource({ dataType: variable.getBasicDataType(), value });
}
