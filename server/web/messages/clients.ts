// Who is connected, who was refused, and their certificates. Times are milliseconds since 1970.

export interface ClientRow {
  readonly user: string;
  readonly role: string | null;
  readonly origin: string;
  readonly application: string;
  readonly protection: string;
  readonly since: number;
  readonly isLinked: boolean;
  readonly items: number;
}

export interface CertificateRow {
  readonly thumbprint: string;
  readonly name: string;
  readonly applicationUri?: string | undefined;
  readonly standing: "trusted" | "rejected" | "blocked";
  readonly isAuthority: boolean;
  readonly since: number;
  readonly expires: number;
}

export interface RefusedRow {
  readonly id: number;
  readonly origin: string;
  readonly application?: string | undefined;
  readonly thumbprint?: string | undefined;
  readonly reason: string;
  readonly count: number;
  readonly last: number;
}

export interface Clients {
  readonly clients: readonly ClientRow[];
  readonly refused: readonly RefusedRow[];
  readonly certificates: readonly CertificateRow[];
  readonly own: { readonly thumbprint: string; readonly expires: number };
}
