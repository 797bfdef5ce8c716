/** The JSON object kept under a key; empty if there is none, or if it is damaged or storage is blocked. */
export function storedObject(key: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(localStorage.getItem(key) ?? '{}') };
  } catch {
    return {};
  }
}
