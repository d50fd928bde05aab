// Lights up a figure with its parts and its twins.

export interface Lights {
  figure: string;
  /** As in a tip's `data-parts`: `+4-2 -5-2` for rows and columns of the figure's table. */
  parts: string;
  twins: string[];
}

const CLASSES = ["active", "part", "minus", "twin"];

export function tipOf(figure: Element): DocumentFragment | undefined {
  return figure.querySelector("template")?.content;
}

export function lightsOf(figure: HTMLElement): Lights {
  const tips = [...(tipOf(figure)?.children ?? [])] as HTMLElement[];
  const words = (name: string): string[] =>
    tips.flatMap((tip) => tip.dataset[name]?.split(" ") ?? []).filter(Boolean);
  return { figure: figure.id, parts: words("parts").join(" "), twins: words("figures") };
}

/** Puts out whatever is lit within `root`. */
export function putOut(root: HTMLElement): void {
  for (const lit of root.querySelectorAll(".active, .part, .twin"))
    lit.classList.remove(...CLASSES);
}

/** Gives the elements that it lit. */
export function light({ figure, parts, twins }: Lights): HTMLElement[] {
  const table = figure.replace(/-\d+-\d+$/, "");
  const wanted: [string, string[]][] = twins.map((id) => [id, ["twin"]]);
  for (const part of parts.split(" ").filter(Boolean)) {
    wanted.push([`${table}-${part.slice(1)}`, part.startsWith("-") ? ["part", "minus"] : ["part"]]);
  }
  wanted.push([figure, ["active"]]);
  return wanted.flatMap(([id, classes]) => {
    const element = document.getElementById(id);
    element?.classList.add(...classes);
    return element ?? [];
  });
}
