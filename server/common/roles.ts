/** In rising order: each role may do all that the ones before it may. */
export const ROLES = ["observer", "operator", "engineer"] as const;
export type Role = (typeof ROLES)[number];

/** Who is asking. */
export interface Actor {
  /** The account's name, or "anonymous". */
  readonly name: string;
  /** Null if the actor has no rights. */
  readonly role: Role | null;
  /** Where the request came from, such as `opcua 10.0.0.7` or `web 127.0.0.1`. */
  readonly origin: string;
}

export function holdsRole(actor: Actor, needed: Role): boolean {
  return actor.role !== null && ROLES.indexOf(actor.role) >= ROLES.indexOf(needed);
}
