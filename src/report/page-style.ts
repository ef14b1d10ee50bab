export const PAGE_STYLE = `
* { box-sizing: border-box; }
html { color: #1f2933; background: white; font: 16px/1.5 system-ui, Helvetica, Arial, sans-serif; }
body { max-width: 68rem; margin: 0 auto; padding: 2rem 1rem 4rem; }
h1 { margin: 0; font: bold 1.9rem/1.2 Georgia, serif; }
h2 { margin: 2.5rem 0 1rem; padding-bottom: 0.2rem; border-bottom: 2px solid; font: bold 1.4rem Georgia, serif; }
h2 small { margin-left: 0.4rem; font: 0.85rem system-ui, sans-serif; white-space: nowrap; }
h3 { margin: 2rem 0 0.3rem; }
p { max-width: 48rem; }
small, figcaption, thead, header p { color: #52606d; }
.command, .notice { padding: 0.8rem 1rem; background: #f1f4f7; }
.notice { max-width: 48rem; border-left: 4px solid #e69f00; background: #fff6e0; }
code { overflow-wrap: anywhere; }
.command { font-family: monospace, monospace; font-size: 0.9rem; }
.command code { font: inherit; display: inline-block; max-width: 100%; white-space: pre-wrap; }
h1, li, p { overflow-wrap: anywhere; }
.answer { font-size: 1.2rem; }
ul.notice { padding-left: 2rem; }

.verdict-0 { color: #006b4f; }
.verdict-1 { color: #855c00; }
.verdict-2 { color: #a83a00; }
.tally { display: flex; gap: 0.6rem; max-width: 48rem; }
.tally a { flex: 1; padding: 0.5rem 0.6rem; border: 1px solid; border-top-width: 4px; text-decoration: none; }
.tally b { display: block; font-size: 2rem; line-height: 1.1; }

table { border-collapse: collapse; }
th, td { padding: 0.4rem 0.6rem; text-align: left; vertical-align: top; }
thead { border-bottom: 1px solid; font-size: 0.85rem; }
.claims { width: 100%; table-layout: fixed; }
.claims tr { border-bottom: 1px solid #dde3e9; }
.claims th:first-child { width: 54%; padding-left: 0; }
.claims th:nth-child(2) { width: 17%; }
.claims tbody th { font-weight: 600; }
.claims small { display: block; font-weight: normal; }
.numbers { font-size: 0.9rem; font-variant-numeric: tabular-nums; }
.numbers :is(th, td) { padding: 0.15rem 0.7rem; text-align: right; white-space: nowrap; }
.numbers .name { text-align: left; }
.named thead th { white-space: normal; vertical-align: bottom; }
.named tbody tr { border-top: 1px solid #dde3e9; }
.named tr > :first-child { min-width: 6.5rem; padding-left: 0; text-align: left; white-space: normal; overflow-wrap: anywhere; }
.numbers sup { position: absolute; font-size: 1em; }
.blocks { position: relative; }
.blocks tbody { border-bottom: 1px solid #dde3e9; color: #52606d; }
.blocks tbody tr:first-child { color: #1f2933; font-weight: 600; }
.scroll { overflow-x: auto; }

.figures { display: grid; grid-template-columns: 1fr 1fr; gap: 1.5rem; align-items: start; }
figure { margin: 0; }
figure + .scroll { margin-top: 1rem; }
figure svg { display: block; max-width: 100%; height: auto; }
figcaption { padding-left: 0.7rem; font-size: 0.85rem; }

@media screen and (max-width: 44rem) {
  h1 { font-size: 1.5rem; }
  .tally { gap: 0.3rem; font-size: 0.8rem; }
  .numbers :is(th, td) { padding-inline: 0.4rem; }
  .figures { grid-template-columns: minmax(0, 1fr); }
  .named, .named :is(thead, tbody) { display: block; }
  .named tr { display: flex; flex-wrap: wrap; align-items: end; }
  .named tr > * { flex: 1 1 0; padding-inline: 0.15rem; font-size: 0.8rem; }
  .named tr > :first-child { flex-basis: 100%; font-weight: 600; }
  .claims thead { display: none; }
  .claims, .claims :is(tbody, tr, td), .claims th:first-child { display: block; width: auto; }
  .claims tr { padding-bottom: 0.5rem; }
  .claims td { padding: 0 0 0 5.5rem; }
  .claims td::before { content: attr(data-label); float: left; margin-left: -5.5rem; color: #52606d; }
}

@page { margin: 16mm; }
@media print {
  html { font-size: 9.5pt; }
  body { max-width: none; padding: 0; }
  h2, h3, h3 + p { break-after: avoid; }
  figure, tr, .blocks tbody { break-inside: avoid; }
  .scroll { overflow: visible; }
}
`;
