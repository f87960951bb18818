// The view's state is kept in the URL, so that it survives a page reload and can be bookmarked.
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

/** Like `remember`, but adds a step that the browser's Back button undoes. */
export function visit(changes: Parameters<typeof addressWith>[0]): void {
  const address = addressWith(changes);
  if (address !== location.hash) history.pushState(null, "", address);
}
