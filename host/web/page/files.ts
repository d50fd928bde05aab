// Files in and out: choosing, dropping and downloading.

import { closest, make } from "./dom";
import { Refused } from "./engine";

/** As the readers' own limit, which would only be met after the file was copied twice. */
const MAX_FILE_BYTES = 512 << 20;
const DOWNLOAD_LIFETIME_MS = 60_000;

/** A copy in memory, since a file may be saved over while it is being reviewed. */
export async function loaded(file: File): Promise<File> {
  if (file.size > MAX_FILE_BYTES) {
    throw new Refused(
      `${file.name}: the file is larger than the limit of ${MAX_FILE_BYTES >> 20} MiB`,
    );
  }
  try {
    return new File([await file.arrayBuffer()], file.name);
  } catch {
    throw new Refused(`${file.name} cannot be read: it is a folder, or it was moved or is locked`);
  }
}

export function choose(onChosen: (files: File[]) => void, accept = ""): void {
  const input = Object.assign(make("input"), { type: "file", accept });
  input.addEventListener("change", () => onChosen([...(input.files ?? [])]));
  input.click();
}

/** Takes the files dropped in `area`, with the `data-drop` of the zone that they fell on. */
export function onDrop(area: HTMLElement, take: (files: File[], zone?: string) => void): void {
  let depth = 0;
  const handle = (type: "dragenter" | "dragover" | "dragleave" | "drop", change: number): void =>
    area.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      depth = type === "drop" ? 0 : Math.max(0, depth + change);
      const zone = closest(event.target, "[data-drop]");
      area.classList.toggle("dragging", depth > 0);
      for (const each of area.querySelectorAll("[data-drop]")) {
        each.classList.toggle("over", depth > 0 && each === zone);
      }
      if (type === "drop") take([...event.dataTransfer.files], zone?.dataset.drop);
    });
  handle("dragenter", 1);
  handle("dragover", 0);
  handle("dragleave", -1);
  handle("drop", 0);
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(make("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFETIME_MS);
}

export function stem(name: string): string {
  return name.replace(/\.[^.]+$/, "");
}
