// A reconciliation as tables, from the command's JSON. What needs attention comes first.

import { button, counted, make } from "../dom";
import { warnings } from "./form";

type Sides<Item> = { left: Item; right: Item };

interface Row {
  line: number;
  label: string;
  value: string | null;
  /** Why it was left out. */
  reason?: string;
}

interface Match extends Sides<Row[]> {
  confidence: "sure" | "possible";
  difference: string;
  basis: string;
  rivals: Sides<number[]>[];
  more_rivals: boolean;
}

interface Result extends Sides<{ path: string; left_out: Row[] }> {
  signs: "same" | "opposite";
  summary: {
    total: Sides<string>;
    difference: string;
    open: Sides<string>;
    within_matches: string;
    unexplained: string;
  };
  matches: Match[];
  unmatched: Sides<Row[]>;
  warnings: string[];
}

const ROWS_AT_ONCE = 200;

/** Amounts stay texts, so that they stay exact. */
function grouped(amount: string): string {
  return amount.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

function negated(amount: string): string {
  return amount.startsWith("-") || !/[1-9]/.test(amount) ? amount.replace("-", "") : `-${amount}`;
}

function lines(rows: Row[], isReversed: boolean): HTMLElement {
  const line = ({ line, label, value, reason }: Row): HTMLElement =>
    make(
      "p",
      "line",
      make("small", "", String(line)),
      make("span", "", reason ? `${label} (${reason})` : label),
      make("span", "", grouped(isReversed ? negated(value ?? "") : (value ?? ""))),
    );
  return make("td", "", ...rows.map(line));
}

function remarks(match: Match): string {
  const rivals = match.rivals.map(({ left, right }) => `or left ${left} with right ${right}`);
  const difference = /[1-9]/.test(match.difference)
    ? [`differs by ${grouped(match.difference)}`]
    : [];
  const more = match.more_rivals ? ["or others"] : [];
  return [`by ${match.basis}`, ...difference, ...rivals, ...more].join("; ");
}

function section(title: string, result: Result, items: (Sides<Row[]> | Match)[]): HTMLElement[] {
  if (items.length === 0) return [];
  const isReversed = result.signs === "opposite";
  const right = result.right.path + (isReversed ? ", with signs reversed" : "");
  const heads = [result.left.path, right, ""].map((text) => make("th", "", text));
  const body = make("tbody");
  const more = button("Show more", () => {
    for (const item of items.slice(body.rows.length, body.rows.length + ROWS_AT_ONCE)) {
      const remark = make("td", "", "basis" in item ? remarks(item) : "");
      body.append(
        make(
          "tr",
          "basis" in item ? "match" : "",
          lines(item.left, false),
          lines(item.right, isReversed),
          remark,
        ),
      );
    }
    more.hidden = body.rows.length === items.length;
  });
  more.click();
  const table = make("table", "matches", make("thead", "", make("tr", "", ...heads)), body);
  return [make("article", "", make("h3", "", title), table, more)];
}

/** The two lists side by side, with no line set against another. */
function columns({ left, right }: Sides<Row[]>): Sides<Row[]>[] {
  const length = Math.max(left.length, right.length);
  return Array.from({ length }, (_, at) => ({
    left: left.slice(at, at + 1),
    right: right.slice(at, at + 1),
  }));
}

function proof({ summary }: Result): HTMLElement {
  const rows: [string, string, string?][] = [
    ["Left total", summary.total.left],
    ["Right total", summary.total.right],
    ["Difference", summary.difference, "result"],
    ["Open on the left", summary.open.left],
    ["Less open on the right", negated(summary.open.right)],
    ["Differences within matches", summary.within_matches],
    ["Unexplained", summary.unexplained, "result"],
  ];
  const row = ([label, amount, look]: (typeof rows)[number]): HTMLElement =>
    make("tr", look, make("td", "", label), make("td", "", grouped(amount)));
  return make("article", "", make("h3", "", "Proof"), make("table", "working", ...rows.map(row)));
}

export function reconciliation(result: Result, downloads: HTMLElement[]): HTMLElement[] {
  const sure = result.matches.filter((match) => match.confidence === "sure");
  const possible = result.matches.filter((match) => match.confidence !== "sure");
  const open = result.unmatched.left.length + result.unmatched.right.length;
  const verdict = `${counted(sure.length, "sure match", "sure matches")}, ${possible.length} to confirm, ${counted(open, "line")} open`;
  const tone = open + possible.length === 0 ? "exact" : "rounding";
  const leftOut = { left: result.left.left_out, right: result.right.left_out };
  return [
    make("header", "", make("p", `lead ${tone}`, verdict), ...downloads),
    ...warnings(result.warnings),
    ...section("Open", result, columns(result.unmatched)),
    ...section("To confirm", result, possible),
    proof(result),
    ...section("Left out", result, columns(leftOut)),
    ...section("Sure", result, sure),
  ];
}
