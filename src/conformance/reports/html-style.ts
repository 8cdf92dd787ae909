export const style = `
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #19202b; --soft: #5a6575; --line: #dde1e8;
  --pass: #13753f; --fail: #b4232a; --warn: #8f5b00; }
@media screen and (prefers-color-scheme: dark) { :root { --page: #12161c; --card: #1b212a; --ink: #e7ebf1; --soft: #9ba6b6;
  --line: #303947; --pass: #58cf8d; --fail: #ff8a8a; --warn: #efb950; } }
* { box-sizing: border-box }
body { margin: 0 auto; max-width: 62rem; padding: 2.5rem 1.25rem; background: var(--page); color: var(--ink);
  font: 15px/1.55 Inter, system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: .2rem 0; font-size: 2.1rem; letter-spacing: -.02em; color: var(--tone) }
h1::first-letter { text-transform: uppercase }
h2 { margin: 2.2rem 0 .7rem; font-size: 1.15rem }
h3 { margin: .4rem 0 .7rem; font-size: 1rem }
p { margin: .2rem 0 }
.soft, dt, th { color: var(--soft) }
.pass, .conforms { --tone: var(--pass) } .fail, .fails { --tone: var(--fail) } .warn, .warns, .incomplete { --tone: var(--warn) }
.not-run, .not-applicable, .not-reached, .missing { --tone: var(--soft) }
.next, article, table, ul { background: var(--card); border: 1px solid var(--line); border-radius: .6rem }
.next { margin-top: 1.4rem; padding: .8rem 1rem; font-size: 1.05rem } .absent { margin-top: 1rem }
.operations td:first-child { width: 13rem } .operations .tag { width: 8rem } .operations tr:first-child td { border: 0 }
article { margin: .75rem 0; padding: 1rem 1.2rem; border-left: 3px solid var(--tone); break-inside: avoid }
.tag { color: var(--tone); font-size: .75rem; font-weight: 700; letter-spacing: .04em; text-transform: uppercase; white-space: nowrap }
dl { display: grid; grid-template-columns: 5.5rem minmax(0, 1fr); gap: .3rem 1rem; margin: 0 } dd { margin: 0 }
code, pre { font: .82rem/1.5 ui-monospace, Menlo, Consolas, monospace }
pre { margin: .4rem 0; padding: .7rem; max-height: 24rem; overflow: auto; white-space: pre-wrap; background: var(--page); border-radius: .4rem }
summary { margin-top: .6rem; color: var(--soft); cursor: pointer }
ul { margin: 0; padding: .7rem 1rem .7rem 2rem }
table { width: 100%; border-spacing: 0 }
th, td { padding: .45rem .8rem; text-align: left; vertical-align: baseline } td { border-top: 1px solid var(--line) }
th, td:not(:last-child) { white-space: nowrap } th { font-size: .8rem }
footer { margin-top: 2rem; font-size: .85rem }
`;
