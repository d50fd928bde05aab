// Opens a PDF with PDF.js, which gets all that it needs from within the page.

import { getDocument, type PDFPageProxy, PDFWorker } from "pdfjs-dist/legacy/build/pdf.mjs";
import { asset, startWorker } from "../assets";

export interface PdfFile {
  pages: PDFPageProxy[];
  close(): void;
}

/** Fonts, character maps and image decoders. */
class PackedData {
  fetch({ filename }: { filename: string }): Promise<Uint8Array> {
    return asset(filename);
  }
}

export async function openPdf(file: File, password: string | undefined): Promise<PdfFile> {
  const data = new Uint8Array(await file.arrayBuffer());
  const port = await startWorker("pdf.worker.js");
  const worker = PDFWorker.create({ port, verbosity: 0 });
  const options = { worker, BinaryDataFactory: PackedData, useWorkerFetch: false, verbosity: 0 };
  const task = getDocument({ data, ...options });
  const close = (): void => void task.destroy().finally(() => port.terminate());
  // The password is only offered when asked for, since it may be that of the other report.
  const offers = password === undefined ? [] : [password];
  task.onPassword = (answer: (password: string | Error) => void): void =>
    answer(offers.pop() ?? new Error("the password does not open it"));
  const failure = new Promise<never>((_, reject) => {
    port.onerror = ({ message }) => reject(new Error(message));
  });
  try {
    const pdf = await Promise.race([task.promise, failure]);
    const numbers = Array.from({ length: pdf.numPages }, (_, index) => index + 1);
    return { pages: await Promise.all(numbers.map((number) => pdf.getPage(number))), close };
  } catch (error) {
    close();
    throw error;
  }
}
