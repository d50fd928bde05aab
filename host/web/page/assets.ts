// The files that are packed into the page.

export async function asset(name: string): Promise<Uint8Array<ArrayBuffer>> {
  const packed = document.getElementById(`asset:${name}`)?.textContent;
  if (!packed) throw new Error(`${name} is not in this page`);
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(unpacked).arrayBuffer());
}

export async function assetFile(name: string): Promise<File> {
  return new File([await asset(name)], name);
}

const addresses = new Map<string, string>();

export async function startWorker(name: string): Promise<Worker> {
  const address =
    addresses.get(name) ??
    URL.createObjectURL(new Blob([await asset(name)], { type: "text/javascript" }));
  addresses.set(name, address);
  return new Worker(address, { name });
}
