// Files into the site, and out of it.

import { needsFullEngine } from "./engines.js";

/** One byte past the core's limit is enough for it to refuse a file. */
const MOST_READ = (128 << 20) + 1;

/** Files that come before the site has started wait for it. @type {Promise<unknown> | undefined} */
let started;

/** @param {Iterable<File>} files */
async function open(files) {
  // A folder, or a file that has gone, cannot be read. The core refuses a NUL as it does any file that is no text.
  const read = (/** @type {File} */ file) => file.slice(0, MOST_READ).arrayBuffer().catch(() => new ArrayBuffer(1));
  const detail = await Promise.all([...files].map(async (file) => [file.name, await read(file)]));
  await started;
  if (detail.length) dispatchEvent(new CustomEvent("fdscope-open", { detail }));
}

export function chooseFiles() {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.onchange = () => open(input.files ?? []);
  input.click();
}

/**
 * @param {string} text
 * @param {(isCopied: boolean) => void} done
 */
export async function copy(text, done) {
  // A page that is not served securely has no clipboard, and a browser may refuse the use of one.
  const write = async () => navigator.clipboard.writeText(text);
  done(await write().then(() => true, () => false));
}

/**
 * A file that is dropped anywhere is opened, and so is text that is pasted outside a box.
 * @param {Promise<unknown>} site Resolves once the site listens for them.
 */
export function acceptFiles(site) {
  started = site;
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  const drop = (/** @type {DragEvent} */ event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    open(event.dataTransfer.files);
  };
  addEventListener("drop", drop, { capture: true });
  addEventListener("paste", (event) => {
    const [text, target] = [event.clipboardData?.getData("text/plain"), /** @type {Element} */ (event.composedPath()[0])];
    const isElsewhere = event.defaultPrevented || target.closest?.("input, textarea, .cm-editor");
    if (text?.trim() && !isElsewhere) open([new File([text], "the pasted text")]);
  });
}

/**
 * @param {string} name
 * @param {string} type
 * @param {BlobPart} content
 */
export function download(name, type, content) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

/** @param {string | ArrayBuffer} content */
export function base64(content) {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content);
  let binary = "";
  for (let at = 0; at < bytes.length; at += 8192) binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(binary);
}

/**
 * At twice the size, for a sharp screen or a slide.
 * @param {string} name
 * @param {string} svg
 */
export async function downloadPng(name, svg) {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml;base64,${base64(svg)}` });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: 2 * image.width, height: 2 * image.height });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob((png) => png && download(name, "image/png", png));
}

/**
 * One page with the widget, its engine and the scenario in it.
 * @param {string} name
 * @param {string} titleHtml
 * @param {string} element
 * @param {string} source
 * @param {boolean} needsFull Whatever the text looks like.
 */
export async function downloadPlayer(name, titleHtml, element, source, needsFull) {
  const engine = needsFull || needsFullEngine(source) ? "fdscope-full" : "fdscope-widget";
  /** @param {string} file @param {string} type */
  const inline = async (file, type) => `"data:${type};base64,${base64(await (await fetch(file)).arrayBuffer())}"`;
  const [bindings, module] = [`${engine}.js`, `${engine}_bg.wasm`];
  // The addresses are replaced in the script's text, since Safari before 16.4 has no import maps.
  const script = (await (await fetch("fdscope.js")).text())
    .replaceAll("</script", "<\\/script")
    .replace(`"./${bindings}"`, await inline(bindings, "text/javascript"))
    .replace(`"./${module}"`, await inline(module, "application/wasm"));
  const page = `<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${titleHtml}</title><style>:root{color-scheme:light dark;font-family:system-ui,sans-serif}h1{font-size:20px}
fd-scope{height:calc(100dvh - 72px);min-height:520px}</style>
<main><h1>${titleHtml}</h1>${element.replace("<fd-scope", `<fd-scope src="data:text/plain;base64,${base64(source)}"`)}</main>
<script type="module">${script}
{ const widget = document.querySelector("fd-scope");
  widget.ready.then(() => widget.shadowRoot.querySelector(".player").focus()); }</script>`;
  download(name, "text/html", page);
}

/** @param {string} html */
export function print(html) {
  document.querySelector("iframe.printed")?.remove();
  const frame = Object.assign(document.createElement("iframe"), { className: "printed", hidden: true, srcdoc: html });
  frame.onload = () => frame.contentWindow?.print();
  document.body.append(frame);
}
