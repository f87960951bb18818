import type { DataTypeName, Member, ObjectType } from "./design.js";
import { DI_URI, MODEL_URI } from "../../opcua/names.js";
import * as xml from "./xml-values.js";

// Within the file, namespace 1 is the model and 2 is DI.
const ID = {
  HasModellingRule: "i=37",
  HasTypeDefinition: "i=40",
  HasSubtype: "i=45",
  HasProperty: "i=46",
  HasComponent: "i=47",
  LocalizedText: "i=21",
  Argument: "i=296",
  Range: "i=884",
  EUInformation: "i=887",
  EnumValueType: "i=7594",
};
const TYPE = {
  property: "i=68",
  dataItem: "i=2365",
  twoState: "i=2373",
  choice: "i=11238",
  analog: "i=17570",
};
const AGGREGATES = "i=44";
const RULE = { mandatory: "i=78", optional: "i=80", placeholder: "i=11508" };
const BASE_TYPES: Record<string, string> = {
  BaseObjectType: "i=58",
  BaseEventType: "i=2041",
  DeviceType: "ns=2;i=1002",
};

interface XmlNode {
  element: "UAObjectType" | "UAObject" | "UAVariable" | "UAMethod" | "UAReferenceType";
  path: string;
  browseName: string;
  description?: string;
  attributes?: string;
  references: string[];
  value?: string;
  inverseName?: string;
}

/** A property that the specification defines, such as EURange. */
type StandardProperty = [name: string, dataType: string, value?: string];

const idOf = (path: string): string => `ns=1;s=${xml.escapeXml(path)}`;

function reference(type: keyof typeof ID, target: string, inverse = false): string {
  const direction = inverse ? ' IsForward="false"' : "";
  return `<Reference ReferenceType="${type}"${direction}>${target}</Reference>`;
}

function render(node: XmlNode): string {
  const browseName = xml.escapeXml(node.browseName);
  const attributes = `NodeId="${idOf(node.path)}" BrowseName="${browseName}"${node.attributes ?? ""}`;
  const lines = [
    `<DisplayName>${browseName.replace(/^1:/, "")}</DisplayName>`,
    ...(node.description ? [`<Description>${xml.escapeXml(node.description)}</Description>`] : []),
    "<References>",
    ...node.references.map((line) => `  ${line}`),
    "</References>",
    ...(node.value ? [`<Value>${node.value}</Value>`] : []),
    ...(node.inverseName ? [`<InverseName>${node.inverseName}</InverseName>`] : []),
  ];
  const body = lines.map((line) => `    ${line}\n`).join("");
  return `  <${node.element} ${attributes}>\n${body}  </${node.element}>\n`;
}

function variableAttributes(dataType: string, isArray: boolean, writable = false): string {
  const rank = isArray ? ' ValueRank="1" ArrayDimensions="0"' : "";
  const access = writable ? ' AccessLevel="3" UserAccessLevel="3"' : "";
  return ` DataType="${dataType}"${rank}${access}`;
}

function variableKind(member: Member): { type: DataTypeName; definition: string } | undefined {
  if (member.property) return { type: member.property, definition: TYPE.property };
  if (member.variable) return { type: member.variable, definition: TYPE.dataItem };
  if (member.analog) return { type: member.analog, definition: TYPE.analog };
  if (member.states) return { type: "Boolean", definition: TYPE.twoState };
  if (member.choices) return { type: "Int32", definition: TYPE.choice };
  return undefined;
}

function standardProperties(member: Member): StandardProperty[] {
  const { analog, range, unit, states, choices, method } = member;
  const properties: StandardProperty[] = [];
  if (analog) {
    properties.push(["EURange", ID.Range, range && xml.rangeValue(range)]);
    properties.push(["InstrumentRange", ID.Range, range && xml.rangeValue(range)]);
    properties.push(["EngineeringUnits", ID.EUInformation, unit && xml.unitValue(unit)]);
  }
  if (states) {
    properties.push(["FalseState", ID.LocalizedText, xml.textValue(states[0])]);
    properties.push(["TrueState", ID.LocalizedText, xml.textValue(states[1])]);
  }
  if (choices) {
    properties.push(["EnumValues", ID.EnumValueType, xml.choicesValue(choices)]);
    properties.push(["ValueAsText", ID.LocalizedText]);
  }
  const lists = { InputArguments: method?.inputs, OutputArguments: method?.outputs };
  for (const [name, list = {}] of Object.entries(lists)) {
    if (Object.keys(list).length) properties.push([name, ID.Argument, xml.argumentsValue(list)]);
  }
  return properties;
}

function propertyNode(parent: string, [name, dataType, value]: StandardProperty): XmlNode {
  const isArray = dataType === ID.Argument || dataType === ID.EnumValueType;
  return {
    element: "UAVariable",
    path: `${parent}.${name}`,
    browseName: name,
    attributes: ` ParentNodeId="${idOf(parent)}"${variableAttributes(dataType, isArray)}`,
    references: [
      reference("HasProperty", idOf(parent), true),
      reference("HasTypeDefinition", TYPE.property),
      reference("HasModellingRule", RULE.mandatory),
    ],
    value,
  };
}

function memberNode(parent: string, name: string, member: Member): XmlNode {
  const rule = name.startsWith("<") ? "placeholder" : member.optional ? "optional" : "mandatory";
  const node: XmlNode = {
    element: "UAMethod",
    path: `${parent}.${name}`,
    browseName: `1:${name}`,
    description: member.description,
    attributes: ` ParentNodeId="${idOf(parent)}"`,
    references: [
      reference(member.property ? "HasProperty" : "HasComponent", idOf(parent), true),
      reference("HasModellingRule", RULE[rule]),
    ],
  };
  if (member.method) return node;
  if (member.object) {
    node.references.push(reference("HasTypeDefinition", idOf(member.object)));
    return { ...node, element: "UAObject" };
  }
  const kind = variableKind(member);
  if (!kind) throw new Error(`${node.path} does not say what kind of member it is`);
  node.references.push(reference("HasTypeDefinition", kind.definition));
  const isArray = kind.type.endsWith("[]");
  const own = variableAttributes(xml.DATA_TYPE_IDS[kind.type], isArray, member.write);
  return { ...node, element: "UAVariable", attributes: `${node.attributes ?? ""}${own}` };
}

function memberNodes(parent: string, members: Record<string, Member> = {}): XmlNode[] {
  return Object.entries(members).flatMap(([name, member]) => {
    const node = memberNode(parent, name, member);
    const properties = standardProperties(member).map((each) => propertyNode(node.path, each));
    return [node, ...properties, ...memberNodes(node.path, member.members)];
  });
}

/** Links a tag to its alarm, because Part 3 lets no object be a component of a variable. */
const HAS_ALARM: XmlNode = {
  element: "UAReferenceType",
  path: "HasAlarm",
  browseName: "1:HasAlarm",
  description: "Leads from a variable to the object of its alarm, or of its group of alarms.",
  references: [reference("HasSubtype", AGGREGATES, true)],
  inverseName: "AlarmOf",
};

function typeNodes([name, type]: [string, ObjectType]): XmlNode[] {
  const base = type.base ?? "BaseObjectType";
  const node: XmlNode = {
    element: "UAObjectType",
    path: name,
    browseName: `1:${name}`,
    description: type.description,
    references: [reference("HasSubtype", BASE_TYPES[base] ?? idOf(base), true)],
  };
  return [node, ...memberNodes(name, type.members)];
}

export function nodesetXml(types: Map<string, ObjectType>): string {
  const aliases = Object.entries(ID)
    .filter(([name]) => name.startsWith("Has"))
    .map(([name, id]) => `    <Alias Alias="${name}">${id}</Alias>`);
  return `<?xml version="1.0" encoding="utf-8"?>
<!-- Generated from nodesets/model by "npm run nodeset". -->
<UANodeSet xmlns="http://opcfoundation.org/UA/2011/03/UANodeSet.xsd" xmlns:uax="http://opcfoundation.org/UA/2008/02/Types.xsd">
  <NamespaceUris>
    <Uri>${MODEL_URI}</Uri>
    <Uri>${DI_URI}</Uri>
  </NamespaceUris>
  <Models>
    <Model ModelUri="${MODEL_URI}" Version="1.0.0" PublicationDate="2026-12-21T00:00:00Z">
      <RequiredModel ModelUri="http://opcfoundation.org/UA/" Version="1.04.0" PublicationDate="2019-05-01T00:00:00Z" />
      <RequiredModel ModelUri="${DI_URI}" Version="1.04.0" PublicationDate="2022-11-03T00:00:00Z" />
    </Model>
  </Models>
  <Aliases>
${aliases.join("\n")}
  </Aliases>
${[HAS_ALARM, ...[...types].flatMap(typeNodes)].map(render).join("")}</UANodeSet>
`;
}
