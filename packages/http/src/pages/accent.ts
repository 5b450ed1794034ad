/** The style that gives a page a tenant's colour, which is `#rrggbb`. */
export function accentStyle(color: string): string {
  return `:root { --accent: ${color}; --on-accent: ${textOn(color)} }`;
}

/** Whichever of black and white contrasts more: https://www.w3.org/TR/WCAG22/#dfn-contrast-ratio */
function textOn(color: string): string {
  const linear = (at: number): number => {
    const value = Number.parseInt(color.slice(at, at + 2), 16) / 255;
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  };
  const luminance = 0.2126 * linear(1) + 0.7152 * linear(3) + 0.0722 * linear(5);
  return (luminance + 0.05) / 0.05 > 1.05 / (luminance + 0.05) ? "#000" : "#fff";
}
