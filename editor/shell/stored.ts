/** The JSON object kept under a key; empty if there is none, or if it is damaged or storage is blocked. */
export function storedObject(key: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(localStorage.getItem(key) ?? '{}') };
  } catch {
    return {};
  }
}

/** Writes fields into that object and leaves the rest, which a later release may have put there. */
export function storeFields(key: string, fields: object): void {
  try {
    localStorage.setItem(key, JSON.stringify({ ...storedObject(key), ...fields }));
  } catch {
    // Where storage is blocked, a choice holds for this visit.
  }
}
