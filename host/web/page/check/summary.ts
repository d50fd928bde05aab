// The head and the foot of the list of findings.

import { byId, counted, make, parsed, sentence } from "../dom";
import type { CheckJob } from "../protocol";
import type { Outline } from "./outline";
import type { Decision, Review } from "./review";

const SYMBOLS = { exact: "✓", unexplained: "?", broken: "✗" };

/** What stays the same during a review. */
export function showSubject({ report, prior, settings }: CheckJob, outline: Outline): void {
  const flags = Object.entries(settings)
    .filter(([name]) => name !== "password")
    .map(([name, value]) => (value === "on" ? name : `${name} ${value}`));
  const against = prior && outline.faults.length === 0 ? [`against ${prior.name}`] : [];
  document.title = `${report.name} · hopsum`;
  byId("subject", "h1").textContent = report.name;
  byId("basis", "p").textContent = [...against, ...flags].join(" · ");
  byId("coverage", "p").textContent = outline.coverage;
  byId("faults", "div").replaceChildren(
    ...outline.faults.map((it) => make("p", "", `No comparative was checked: ${sentence(it)}`)),
  );
  byId("appendix", "div").replaceChildren(parsed(outline.appendix));
}

export function showStanding(outline: Outline, review: Review): void {
  const { findings } = outline;
  const count = (decision: Decision): number =>
    findings.filter((finding) => review.of(finding).decision === decision).length;
  const isCleared = findings.length > 0 && count("accepted") === findings.length;
  const clearedTone = outline.faults.length > 0 ? "unexplained" : "exact";
  const tone = isCleared ? clearedTone : outline.tone;
  const counts: [number, string][] = [
    [count("accepted"), "accepted"],
    [count("confirmed"), "confirmed"],
    [count("open"), "to review"],
  ];
  const standing = counts.filter(([count]) => count > 0).map((pair) => pair.join(" "));
  byId("verdict", "p").replaceChildren(
    make("strong", tone, `${SYMBOLS[tone]} ${isCleared ? "No open findings" : outline.verdict}`),
    " ",
    make("span", "", standing.join(" · ")),
  );
  byId("save-review", "button").classList.toggle("primary", review.isUnsaved);
}

export function showLapsed(outline: Outline, review: Review): void {
  const lapsed = review.notOn(outline.findings);
  const details = byId("lapsed", "details");
  const items = lapsed.map(({ headline, decision, note }) =>
    make("li", "", headline, make("small", "", [decision, note].filter(Boolean).join(": "))),
  );
  details.hidden = lapsed.length === 0;
  details.replaceChildren(
    make(
      "summary",
      "",
      `${counted(lapsed.length, "decision fits", "decisions fit")} no finding here`,
    ),
    make("p", "", "Their figures were mended or changed. A review saved now leaves them out."),
    make("ul", "", ...items),
  );
}
