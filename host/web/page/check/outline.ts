// A checked report, as `ViewerPart::Findings` gives it.

import type { CheckJob } from "../protocol";

export interface Finding {
  number: number;
  key: string;
  headline: string;
  reference: string;
  /** Markup. */
  card: string;
  figure: string | null;
  parts: string;
  twins: string[];
}

export interface Outline {
  verdict: string;
  coverage: string;
  tone: "exact" | "unexplained" | "broken";
  faults: string[];
  isPdf: boolean;
  priorIsPdf: boolean | null;
  findings: Finding[];
  /** Markup. */
  appendix: string;
}

export interface Shown {
  job: CheckJob;
  outline: Outline;
}
