// One file with no script and nothing to fetch, so that it can be mailed.
import { parseJson } from '../../../contract/json.js';
import { moduleTitles } from '../../../contract/operation.js';
import type { Exchange } from '../../transcript/exchange.js';
import { style } from './html-style.js';
import { Markup, markup } from './markup.js';
import type { CheckResult, Result } from './report.js';
import { detailsOf, findingsOf, notRunOf, tallyOf, verdictWords } from './wording.js';

const pretty = (body: string): string => (JSON.stringify(parseJson(body), null, 2) ?? body).slice(0, 20_000);

function exchangeHtml({ number, request, reply, failure, milliseconds }: Exchange): Markup {
  return markup`<details><summary>Request ${number}: ${request.method} ${new URL(request.url).pathname} → ${reply?.status ?? 'no reply'}, ${Math.round(milliseconds)} ms</summary>
<pre>${request.method} ${request.url}${request.body && `\n\n${pretty(request.body)}`}</pre><pre>${reply ? pretty(reply.body) : failure}</pre></details>`;
}

function findingHtml(result: Result, transcript: Exchange[]): Markup {
  const { status, rule, operation, section, requirement, known, exchanges = [] } = result;
  const isCode = (label: string): boolean => ['at', 'repeat', 'then read'].includes(label);
  return markup`<article class="${status}">
<p><span class="tag">${known && 'known '}${status === 'fail' ? 'failure' : 'warning'}</span> <span class="soft">· <code>${rule}</code> · ${operation} · guide section ${section}</span></p>
<h3>${requirement}</h3>
<dl>${detailsOf(result).map(([label, text]) => markup`<dt>${label}</dt><dd>${isCode(label) ? markup`<code>${text}</code>` : text}</dd>`)}</dl>
${transcript.filter(({ number }) => exchanges.includes(number)).map(exchangeHtml)}</article>`;
}

const listHtml = (title: string, items: (Markup | string)[]): Markup | false =>
  items.length > 0 && markup`<h2>${title}</h2><ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;

export function htmlReport(report: CheckResult): string {
  const { verdict, url, startedAt, requests, modules, results, version, strict, transcript } = report;
  const findings = findingsOf(report);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Roommatik kiosk conformance: ${verdictWords[verdict]}</title><style>${new Markup(style)}</style></head>
<body><header class="${verdict}"><p class="soft">Roommatik kiosk protocol · conformance report</p>
<h1>${verdictWords[verdict]}</h1><p><code>${url}</code></p>
<p class="soft">${startedAt.slice(0, 16).replace('T', ' ')} UTC · ${requests} requests · ${tallyOf(report)}${strict && ' · strict'}</p></header>
<main><div class="modules">${modules.map(
    (each) =>
      markup`<div class="module ${each.verdict}">${moduleTitles[each.module]}<strong>${verdictWords[each.verdict]}</strong>${each.reasons.map((reason) => markup`<p class="soft">${reason}</p>`)}</div>`,
  )}</div>
${listHtml('Notes', report.notes)}
${findings.length > 0 && markup`<h2>Findings</h2>${findings.map((result) => findingHtml(result, transcript))}`}
${listHtml(
  'Not run',
  notRunOf(report).map(([reason, rules]) => markup`${reason} <code class="soft">${rules.join(', ')}</code>`),
)}
${listHtml('Left behind in the PMS', report.leftBehind)}
<h2>Every rule</h2><table><tr><th>Status</th><th>Rule</th><th>Guide</th><th>Requirement</th></tr>
${results.map(({ status, rule, section, requirement }) => markup`<tr class="${status}"><td class="tag">${status}</td><td><code>${rule}</code></td><td>${section}</td><td>${requirement}</td></tr>\n`)}</table></main>
<footer class="soft">Made by roommatik-pms ${version}, which is independent of Roommatik and has not been tested against a physical kiosk.
Keys, card data and guests' identities are redacted. The curl lines take the key from <code>$ROOMMATIK_API_KEY</code>.</footer></body></html>
`.text;
}
