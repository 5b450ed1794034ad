/** Long enough for any real name. Other servers put no limit on theirs. */
const MAX_LENGTH = 256;

/** The form in which names are compared: the same whatever the letter case or the width, in any script. */
export function searchName(name: string, maxLength = MAX_LENGTH): string {
  // Going through capitals joins ß with ss. Lowering them leaves a final sigma, and a dot on the Turkish İ.
  const folded = name.slice(0, maxLength).normalize("NFKC").toUpperCase().toLowerCase();
  return folded.replaceAll("ς", "σ").replaceAll("\u0307", "").toWellFormed();
}
