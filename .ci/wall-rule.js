// The ESLint rule that keeps node-opcua's internals inside server/opcua/stack.
import ts from "typescript";

const LIBRARY = /\/node_modules\/node-opcua/;
const PRIVATE_NAME = /^[_$]/;
const REFLECTION =
  /^(Object\.(assign|definePropert(y|ies)|setPrototypeOf)|Reflect\.(get|set|\w+Property|setPrototypeOf))$/;

const messages = {
  privateMember: "name a private member of node-opcua",
  cast: "cast past node-opcua's types",
  reflection: "change an object of node-opcua by reflection",
  replacement: "replace a method or a static member of node-opcua",
  subclass: "extend a class of node-opcua",
  patch: "import patch.js",
};

const filesOf = (symbol) =>
  (symbol?.declarations ?? []).map((each) => each.getSourceFile().fileName);
const partsOf = (type) => (type.isUnionOrIntersection() ? type.types.flatMap(partsOf) : [type]);
const isLibrarySymbol = (symbol) => filesOf(symbol).some((file) => LIBRARY.test(file));

/** Also true of a view such as `Pick<UAVariable, "readValue">`, and of our own subclasses. */
function isLibraryType(type) {
  return partsOf(type).some(
    (part) =>
      part.flags & ts.TypeFlags.Object &&
      [part.symbol, ...part.getProperties()].some(isLibrarySymbol),
  );
}

/** Whether a cast to this type adds a member that we made up. */
function addsOwnMember(from, to) {
  const isOurs = (member) => filesOf(member).some((file) => !file.includes("/node_modules/"));
  const isNew = (member) => !partsOf(from).some((part) => part.getProperty(member.name));
  return partsOf(to).some((part) =>
    part.getProperties().some((each) => isOurs(each) && isNew(each)),
  );
}

function isHidden(symbol) {
  const flags = symbol?.valueDeclaration && ts.getCombinedModifierFlags(symbol.valueDeclaration);
  return isLibrarySymbol(symbol) && flags & ts.ModifierFlags.NonPublicAccessibilityModifier;
}

function nameOf(key, isComputed) {
  if (key.type === "Literal") return String(key.value);
  return key.type === "Identifier" && !isComputed ? key.name : "";
}

function create(context) {
  const { getTypeAtLocation: typeOf } = context.sourceCode.parserServices;
  const report = (node, messageId) => context.report({ node, messageId });
  const memberOf = ({ object, property, computed }) =>
    typeOf(object).getNonNullableType().getProperty(nameOf(property, computed));
  const checkName = (node, key) => {
    if (PRIVATE_NAME.test(nameOf(key, node.computed))) report(key, "privateMember");
  };
  return {
    MemberExpression(node) {
      if (node.computed && isHidden(memberOf(node))) report(node.property, "privateMember");
      else checkName(node, node.property);
    },
    "Property, TSPropertySignature, TSMethodSignature": (node) => checkName(node, node.key),
    "TSAsExpression, TSTypeAssertion"(node) {
      const { expression } = node;
      const isDouble = expression.typeAnnotation?.type === "TSUnknownKeyword";
      const [from, to] = [typeOf(expression), typeOf(node)];
      const escapes = to.flags & ts.TypeFlags.Never || addsOwnMember(from, to);
      if (isDouble || (escapes && isLibraryType(from))) report(node, "cast");
    },
    CallExpression(node) {
      const [target] = node.arguments;
      if (!target || !REFLECTION.test(context.sourceCode.getText(node.callee))) return;
      if (isLibraryType(typeOf(target))) report(node, "reflection");
    },
    "AssignmentExpression > MemberExpression.left"(node) {
      if (!isLibrarySymbol(memberOf(node))) return;
      const isMethod = typeOf(node).getNonNullableType().getCallSignatures().length > 0;
      const isStatic = typeOf(node.object).getConstructSignatures().length > 0;
      if (isMethod || isStatic) report(node, "replacement");
    },
    "ClassDeclaration, ClassExpression"({ superClass }) {
      if (superClass && isLibraryType(typeOf(superClass))) report(superClass, "subclass");
    },
    "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration"({
      source,
    }) {
      if (String(source?.value).endsWith("/stack/patch.js")) report(source, "patch");
    },
  };
}

export const wallRule = {
  meta: {
    type: "problem",
    messages: Object.fromEntries(
      Object.entries(messages).map(([id, act]) => [id, `Only server/opcua/stack may ${act}.`]),
    ),
  },
  create,
};
