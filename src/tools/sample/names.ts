/** The attributes by which people name an object. */

/** From the likeliest to be needed. */
export const NAMING = ["name", "username", "login", "slug", "alias", "display_name", "title", "key"];

/** The attributes that may name an object of `typeName`, likeliest first. `hive_name` names a hive, but not a frame. */
export function ownNamesOf(typeName: string): string[] {
  const words = typeName.split("_").slice(1);
  const nouns = words.map((_, index) => words.slice(index).join("_"));
  return [...NAMING, ...nouns.flatMap((noun) => [`${noun}_name`, `${noun}_slug`, `${noun}_key`])];
}
