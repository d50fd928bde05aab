// Starts the page: its two tabs, and the help.

import { asset } from "./assets";
import { CheckTab } from "./check/tab";
import { byId, closest, isShortcut, onClick } from "./dom";
import { wireLists } from "./lists/tab";

function wireTabs(): void {
  const tabs = [byId("check-tab", "button"), byId("lists-tab", "button")];
  const select = (chosen: HTMLElement): void => {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute("aria-controls") ?? "", "section").inert = tab !== chosen;
    }
    byId("check-actions", "div").hidden = chosen !== tabs[0];
    chosen.focus();
  };
  for (const tab of tabs) {
    tab.addEventListener("click", () => select(tab));
    tab.addEventListener("keydown", ({ key }) => {
      if (key === "ArrowLeft" || key === "ArrowRight") select(tabs.find((it) => it !== tab) ?? tab);
    });
  }
}

function wireHelp(): void {
  const help = byId("help", "dialog");
  onClick("show-help", () => help.showModal());
  addEventListener("keydown", (event) => {
    if (event.key === "?" && isShortcut(event)) help.showModal();
  });
  byId("licences", "details").addEventListener("toggle", async () => {
    const text = new TextDecoder().decode(await asset("licences.txt"));
    byId("licence-texts", "pre").textContent = text;
  });
}

// A file that misses its zone would otherwise replace the page.
for (const type of ["dragover", "drop"] as const) {
  addEventListener(type, (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
}
addEventListener("click", ({ target }) => {
  closest(target, "[popover] button")?.closest<HTMLElement>("[popover]")?.hidePopover();
});

wireTabs();
wireHelp();
new CheckTab();
wireLists();
