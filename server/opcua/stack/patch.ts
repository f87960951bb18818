// The only way in which a member of node-opcua is replaced. A member that an upgrade has renamed
// makes these throw, where an assignment would silently do nothing.

type Method = (...args: never[]) => unknown;

const patched = new WeakMap<object, Set<PropertyKey>>();

/** The members that have been patched or reached so far, by class. The upgrade test reads it. */
export const touchedMembers = new Map<object, Set<PropertyKey>>();

/** Replaces a method, once. `wrap` gets the original, bound to `target`. */
export function patch<Name extends PropertyKey, Target extends Record<Name, Method>>(
  target: Target,
  name: Name,
  wrap: (original: Target[Name]) => Target[Name],
): void {
  const original: unknown = target[name];
  if (typeof original !== "function") throw missing(target, name);
  const names = patched.get(target) ?? new Set();
  if (names.has(name)) throw new Error(`${labelOf(target, name)} is patched already`);
  patched.set(target, names.add(name));
  note(target, name);
  target[name] = wrap(original.bind(target) as Target[Name]);
}

/** Gives `target` the type of its private members, after checking that it has those named. */
export function internalsOf<Internals extends object>(
  target: object,
  ...members: (keyof Internals)[]
): Internals {
  for (const name of members) {
    if (!(name in target)) throw missing(target, name);
    note(target, name);
  }
  return target as Internals;
}

/** Adds a member that node-opcua looks up by name but does not define. */
export function supply(target: object, name: string, member: Method): void {
  if (name in target) throw new Error(`${labelOf(target, name)} exists already`);
  Object.assign(target, { [name]: member });
}

function note(target: object, name: PropertyKey): void {
  const type = typeof target === "function" ? target : target.constructor;
  touchedMembers.set(type, (touchedMembers.get(type) ?? new Set()).add(name));
}

function missing(target: object, name: PropertyKey): Error {
  return new Error(`node-opcua has no ${labelOf(target, name)}; see docs/contributing.md`);
}

function labelOf(target: object, name: PropertyKey): string {
  return `${target.constructor.name}.${String(name)}`;
}
