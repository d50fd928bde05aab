// The first tab: takes files in, has them checked, and shows the result.

import { assetFile } from "../assets";
import { button, byId, closest, counted, onClick } from "../dom";
import { Refused } from "../engine";
import { choose, loaded, onDrop } from "../files";
import type { CheckJob } from "../protocol";
import { Status } from "../status";
import { Viewer } from "../viewer/viewer";
import { saveReview, wireDownloads } from "./downloads";
import { FindingList } from "./findings";
import { wireKeys } from "./keys";
import { editOptions, passwordPrompt } from "./options";
import type { Outline, Shown } from "./outline";
import { Review, reviewFile } from "./review";
import { showLapsed, showStanding, showSubject } from "./summary";

type Inputs = Omit<CheckJob, "id" | "report"> & { report: File | undefined };

export class CheckTab {
  readonly #status = new Status(byId("check-status", "div"));
  readonly #engine = this.#status.engine;
  readonly #review = new Review();
  readonly #list: FindingList = new FindingList(this.#review, {
    chosen: (finding) => this.#viewer.showFinding(finding),
    decided: () => this.#showStanding(),
  });
  readonly #viewer: Viewer = new Viewer(this.#status, (number) => this.#list.open(number));
  /** Those of the report that is shown or being checked, or what was given ahead of the first. */
  #inputs: Inputs = { report: undefined, prior: undefined, settings: {} };
  #shown: Shown | undefined;
  #isExample = false;
  #jobs = 0;

  constructor() {
    const panel = byId("check", "section");
    onDrop(panel, (files, zone) => this.#take(files, zone));
    for (const opener of document.querySelectorAll<HTMLElement>("[data-open]")) {
      const zone = opener.dataset.open;
      const accept = zone === "review" ? ".json" : "";
      opener.addEventListener("click", () => choose((files) => this.#take(files, zone), accept));
    }
    wireDownloads(this.#status, this.#review, () => this.#shown);
    onClick("example", () => this.#tryExample());
    onClick("drop-prior", () => this.#check({ ...this.#inputs, prior: undefined }));
    onClick("show-options", () => this.#editOptions(this.#inputs));
    onClick("save-review", () => {
      if (this.#shown) saveReview(this.#shown, this.#review);
      this.#showStanding();
    });
    panel.addEventListener("click", (event) => this.#followLink(event));
    addEventListener("beforeunload", (event) => {
      if (this.#review.isUnsaved) event.preventDefault();
    });
    wireKeys(this.#list, this.#viewer);
    this.#engine.warmUp().catch((error) => this.#status.fail(error));
  }

  async #take(files: File[], zone: string | undefined): Promise<void> {
    const isReview = (file: File): boolean => zone === "review" || /\.json$/i.test(file.name);
    // Of two reports, last year's has the name that sorts first.
    const [later, earlier, ...more] = files
      .filter((file) => !isReview(file))
      .sort((a, b) => b.name.localeCompare(a.name, "en", { numeric: true }));
    try {
      this.#status.clear();
      if (more.length > 0)
        throw new Refused("Give one report, or two: this year's and last year's");
      for (const file of files.filter(isReview)) await this.#loadReview(await loaded(file));
      if (!later) return;
      const inputs = { ...this.#inputs };
      const isPrior = zone === "prior" && !earlier;
      if (this.#isExample && !isPrior) inputs.prior = undefined;
      inputs[isPrior ? "prior" : "report"] = await loaded(later);
      if (earlier) inputs.prior = await loaded(earlier);
      if (await this.#check(inputs)) this.#isExample = false;
    } catch (error) {
      this.#status.fail(error);
    }
  }

  async #tryExample(): Promise<void> {
    const [report, prior] = [
      await assetFile("annual-2025.pdf"),
      await assetFile("annual-2024.pdf"),
    ];
    this.#isExample = await this.#check({ report, prior, settings: {} });
  }

  /** Whatever is shown stays, unless the check succeeds. */
  async #check(inputs: Inputs): Promise<boolean> {
    const { report } = inputs;
    this.#setInputs(inputs);
    if (!report) return false;
    const job = { ...inputs, report, id: ++this.#jobs };
    try {
      const outline = await this.#status.during(`Checking ${report.name}`, async () => {
        const outline: Outline = JSON.parse(await this.#engine.call("part", job, "findings"));
        await this.#followReview(job);
        return outline;
      });
      this.#show(job, outline);
      return true;
    } catch (error) {
      if (job.id !== this.#jobs) return false;
      this.#setInputs(this.#shown?.job ?? { ...inputs, report: undefined });
      this.#status.fail(error, ...this.#remedies(error, inputs));
      return false;
    }
  }

  #remedies(error: unknown, inputs: Inputs): HTMLElement[] {
    if (!(error instanceof Refused)) return [];
    if (error.wantsPassword) return [this.#askPassword(inputs)];
    const hasOptions = Object.keys(inputs.settings).length > 0 || error.message.includes(" --");
    return hasOptions ? [button("Options…", () => this.#editOptions(inputs))] : [];
  }

  #askPassword(inputs: Inputs): HTMLElement {
    return passwordPrompt((password) => {
      this.#check({ ...inputs, settings: { ...inputs.settings, password } });
    });
  }

  #editOptions(inputs: Inputs): void {
    editOptions(inputs.settings, (settings) => this.#check({ ...inputs, settings }));
  }

  #setInputs(inputs: Inputs): void {
    this.#inputs = inputs;
    byId("prior-name", "span").textContent = inputs.prior?.name ?? "";
    byId("drop-prior", "button").disabled = !inputs.prior;
  }

  #show(job: CheckJob, outline: Outline): void {
    this.#shown = { job, outline };
    byId("welcome", "div").hidden = true;
    byId("desk", "div").hidden = false;
    byId("save-review", "button").disabled = false;
    byId("show-downloads", "button").disabled = false;
    byId("download-pdf", "button").disabled = !outline.isPdf;
    showSubject(job, outline);
    this.#viewer.show(job, outline);
    this.#showFindings();
    if (job.prior && outline.faults.length > 0) {
      const swapped = { ...job, report: job.prior, prior: job.report };
      byId("faults", "div").append(
        button("Swap the two", () => this.#check(swapped)),
        button("Go on without it", () => this.#check({ ...job, prior: undefined })),
      );
    }
  }

  #showFindings(): void {
    if (!this.#shown) return;
    this.#showStanding();
    showLapsed(this.#shown.outline, this.#review);
    this.#list.show(this.#shown.outline.findings);
  }

  #showStanding(): void {
    if (!this.#shown) return;
    const { outline } = this.#shown;
    showStanding(outline, this.#review);
    const accepted = outline.findings.filter((it) => this.#review.of(it).decision === "accepted");
    this.#viewer.markAccepted(accepted.map((finding) => finding.number));
  }

  /** The module says which finding a decision belongs to, as it does for the command. */
  async #followReview(job: CheckJob): Promise<void> {
    const entries = this.#review.all();
    if (entries.length === 0) return;
    this.#review.follow(JSON.parse(await this.#engine.call("decisions", job, reviewFile(entries))));
  }

  async #loadReview(file: File): Promise<void> {
    const count = this.#review.load(await this.#engine.call("readReview", file));
    if (this.#shown) await this.#followReview(this.#shown.job);
    this.#showFindings();
    this.#status.tell("note", `Loaded ${counted(count, "decision")} from ${file.name}.`);
  }

  /** The report's markup links to findings and to figures by their ids. */
  #followLink(event: MouseEvent): void {
    const id = closest(event.target, 'a[href^="#"]')?.getAttribute("href")?.slice(1);
    if (!id) return;
    event.preventDefault();
    const number = /^finding-(\d+)$/.exec(id)?.[1];
    if (number) this.#list.choose(Number(number));
    else this.#viewer.goTo(id);
  }
}
