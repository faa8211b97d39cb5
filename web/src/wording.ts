// The verifier's advice names the command line's flags. Here it names the page's controls.

const CONTROLS: Partial<Record<string, string>> = {
  field: "Numbers",
  modulus: "Field polynomial",
  entries: "Entries",
  from: "Read as",
  quotient: "Modulo",
  side: "Side",
  echelon: "Echelon",
  fractions: "Always allow fractions",
};

const CHOICES: Partial<Record<string, string>> = { ZZ: "integers", QQ: "rationals" };

function named(flag: string, value?: string): string | undefined {
  const control = CONTROLS[flag];
  if (control === undefined) return undefined;
  return value === undefined ? `“${control}”` : `“${control}: ${CHOICES[value] ?? value}”`;
}

export function inControls(text: string): string {
  return text
    .replace("add --field, or the key `field`", "choose it under “Numbers”")
    .replace("name the variable with --variable", "write the variable as x throughout")
    .replace(/raise it with --max-[a-z]+/, "only the command line and the packages can raise it")
    .replace(/`--([a-z]+) ([^`]+)`/g, (match, flag: string, value: string) => named(flag, value) ?? match)
    .replace(/`?--([a-z]+)`?/g, (match, flag: string) => named(flag) ?? match);
}
