import type { Question } from "../core/questions.js";
import { shellLine } from "../core/shell.js";
import { PAGE_STYLE } from "./page-style.js";

/** Text that is already HTML. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = string | number | Markup | readonly Markup[];

/** A template tag that escapes everything put into it, unless it is markup. */
export function html(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(String.raw({ raw: literals }, ...parts.map(markupOf)));
}

function markupOf(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (typeof part === "object") return part.map(markupOf).join("\n");
  return String(part).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

interface Page {
  readonly title: string;
  readonly header: Markup;
  readonly main: Markup;
}

/** A whole page that needs no other file. Its policy lets it run no script and fetch nothing. */
export function page({ title, header, main }: Page): string {
  return html`<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(PAGE_STYLE)}</style>
</head>
<body>
<header>
${header}
</header>
<main>
${main}
</main>
</body>
</html>
`.text;
}

/** Rows of text. The first is the header. */
export type TextTable = string[][];

/** A table whose rows each have a name, and then numbers. */
export function textTable([header, ...rows]: TextTable): Markup {
  const body = rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`);
  return html`<div class="scroll" tabindex="0"><table class="numbers named">
<thead><tr>${header.map((cell) => html`<th>${cell}</th>`)}</tr></thead><tbody>${body}</tbody></table></div>`;
}

/** XML cannot hold control characters or lone surrogates, even escaped, so they become spaces. */
export function validXml(svg: string): string {
  return svg.replace(/[^\P{Cc}\n]|[\p{Cs}\ufffe\uffff]/gu, " ");
}

/** One of our own SVG figures, set into the page. */
export function figureOf(svg: string, label: string, caption = label): Markup {
  return html`<figure aria-label="${label}">${new Markup(svg)}
<figcaption>${caption}</figcaption></figure>`;
}

/** A command to copy. Lines break between its parts, and inside one only if it is too long for a line. */
export function commandLine(parts: readonly string[]): Markup {
  return html`<p class="command">${parts.map((part) => html`<code>${part}</code>`)}</p>`;
}

/** What the input left open, with the options that settle it. It is empty if nothing is open. */
export function questionsNotice(questions: readonly Question[]): Markup {
  if (questions.length === 0) return html``;
  const choice = ({ text, options }: Question["choices"][number]): Markup =>
    html`<li>${text}: <code>${shellLine(options)}</code></li>`;
  return html`<div class="notice" role="note">
<b>Check how the file was read. To settle a question, run the command again with the options of your answer.</b>
${questions.map(({ text, choices }) => html`<p>${text}</p><ul>${choices.map(choice)}</ul>`)}
</div>`;
}
