// The CSS of the HTML report, for wide screens, phones and print.
export const style = `
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #19202b; --soft: #5a6575; --line: #dde1e8;
  --pass: #13753f; --fail: #b4232a; --warn: #8f5b00; }
@media screen and (prefers-color-scheme: dark) { :root { --page: #12161c; --card: #1b212a; --ink: #e7ebf1; --soft: #9ba6b6;
  --line: #303947; --pass: #58cf8d; --fail: #ff8a8a; --warn: #efb950; } }
* { box-sizing: border-box }
body { margin: 0 auto; max-width: 76rem; padding: 1.25rem; background: var(--page); color: var(--ink);
  font: 15px/1.45 Inter, system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: .1rem 0; font-size: 1.8rem; line-height: 1.2; letter-spacing: -.02em; color: var(--tone) }
h1::first-letter { text-transform: uppercase }
h2 { margin: 1rem 0 .4rem; font-size: 1.05rem; break-after: avoid }
h3 { margin: 0 0 .4rem; font-size: 1rem }
p { margin: .15rem 0 }
a { color: inherit; text-decoration-color: var(--line) }
.soft, dt { color: var(--soft) }
.pass, .conforms { --tone: var(--pass) } .fail, .fails { --tone: var(--fail) } .warn, .warns, .incomplete { --tone: var(--warn) }
.not-reached, .missing { --tone: var(--soft) }
header, article, section, .card, .top { margin: 0; padding: .65rem 1rem; background: var(--card); border: 1px solid var(--line); border-radius: .5rem }
header, article { border-left: 4px solid var(--tone) }
article { margin: .6rem 0; break-inside: avoid }
ul.card { padding-left: 2rem } .next { margin-top: .6rem }
.top { list-style: none } .top li + li { margin-top: .25rem } .top a { font-weight: 600 }
.modules { display: grid; grid-template-columns: repeat(auto-fit, minmax(17rem, 1fr)); gap: .6rem; font-size: .85rem }
.modules .tag { text-transform: none; letter-spacing: 0; font-size: .78rem }
.modules h3 { font-size: inherit } .modules ul { margin: 0; padding: 0 } section { break-inside: avoid }
.modules li { display: flex; justify-content: space-between; align-items: baseline; gap: .5rem }
.tag { color: var(--tone); font-size: .72rem; font-weight: 700; letter-spacing: .03em; text-transform: uppercase; white-space: nowrap }
dl { display: grid; grid-template-columns: 6.5rem minmax(0, 1fr); gap: .25rem 1rem; margin: 0 } dd { margin: 0 }
.facts { display: flex; flex-wrap: wrap; gap: .3rem 2rem; margin-top: .5rem } .facts dt { font-size: .8rem }
code, pre { font: .82rem/1.5 ui-monospace, Menlo, Consolas, monospace }
pre { margin: .2rem 0; padding: .5rem; max-height: 24rem; overflow: auto; white-space: pre-wrap; background: var(--page); border-radius: .4rem }
summary { margin: .3rem 0; color: var(--soft); cursor: pointer } .more { margin-top: .7rem }
footer { margin-top: 1.5rem; font-size: .85rem }
@media screen and (max-width: 36rem) { body { padding: .6rem; font-size: 14px } h1 { font-size: 1.4rem }
  article dl { display: block } article dt { margin-top: .4rem; font-size: .8rem } .facts { column-gap: 1.2rem } }
@media print { :root { --page: #fff; font-size: 13px } body { padding: 0; font-size: 1rem } .screen { display: none }
  .modules { grid-template-columns: 1fr 1fr } pre { max-height: none; padding: 0 } a { text-decoration: none } }
@page { margin: 15mm }
`;
