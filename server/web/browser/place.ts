// What is on the screen is in the address, so that it survives a reload and can be bookmarked.
function parameters(): URLSearchParams {
  return new URLSearchParams(location.hash.slice(1));
}

export function parameter(name: string): string | undefined {
  return parameters().get(name) ?? undefined;
}

export function addressWith(changes: Record<string, string | number | undefined>): string {
  const all = parameters();
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) all.delete(name);
    else all.set(name, String(value));
  }
  return `#${all.toString()}`;
}

/** Changes the address without leaving the view. */
export function remember(changes: Parameters<typeof addressWith>[0]): void {
  history.replaceState(null, "", addressWith(changes));
}

/** The same as a step that Back undoes. */
export function visit(changes: Parameters<typeof addressWith>[0]): void {
  const address = addressWith(changes);
  if (address !== location.hash) history.pushState(null, "", address);
}
