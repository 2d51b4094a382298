/** False for most texts, which then need no closer look. */
export function mayHoldPassword(text: string): boolean {
  return text.includes('@') || text.includes('=');
}
