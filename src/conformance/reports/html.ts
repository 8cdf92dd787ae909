// One file with no script and nothing to fetch, so that it can be mailed.
import { parseJson } from '../../../contract/json.js';
import type { Exchange } from '../../transcript/exchange.js';
import { style } from './html-style.js';
import { Markup, markup } from './markup.js';
import { findingsOf, isAbsence } from './order.js';
import type { CheckResult, Result } from './report.js';
import {
  absentLine,
  detailsOf,
  isMultiLine,
  KIOSK_TITLE,
  type ModuleTable,
  notRunOf,
  statusWord,
  tablesOf,
  tallyOf,
  verdictLine,
} from './wording.js';

const pretty = (body: string): string => (JSON.stringify(parseJson(body), null, 2) ?? body).slice(0, 20_000);

function exchangeHtml({ number, request, reply, failure, milliseconds }: Exchange): Markup {
  return markup`<details><summary>Request ${number}: ${request.method} ${new URL(request.url).pathname} → ${reply?.status ?? 'no reply'}, ${Math.round(milliseconds)} ms</summary>
<pre>${request.method} ${request.url}${request.body && `\n\n${pretty(request.body)}`}</pre><pre>${reply ? pretty(reply.body) : failure}</pre></details>`;
}

function detailHtml([label, text]: [string, string]): Markup {
  const isCode = ['at', 'repeat', 'then read', 'recheck'].includes(label);
  return markup`<dt>${label}</dt><dd>${isMultiLine(label) ? markup`<pre>${text}</pre>` : isCode ? markup`<code>${text}</code>` : text}</dd>`;
}

function findingHtml(result: Result, transcript: Exchange[]): Markup {
  const { status, rule, operation, section, requirement, known, exchanges = [] } = result;
  return markup`<article class="${status}">
<p><span class="tag">${known && 'known '}${status === 'fail' ? 'failure' : 'warning'}</span> <span class="soft">· <code>${rule}</code> · ${operation} · guide section ${section}</span></p>
<h3>${requirement}</h3>
<dl>${detailsOf(result).map(detailHtml)}</dl>
${transcript.filter(({ number }) => exchanges.includes(number)).map(exchangeHtml)}</article>`;
}

const tableHtml = ({ count, rows }: ModuleTable, report: CheckResult): Markup =>
  markup`<h2>${count}</h2><table class="operations">${rows.map(
    (row) =>
      markup`<tr class="${row.status}"><td>${row.operation}</td><td class="tag">${statusWord(row, report)}</td><td class="soft">${row.reason}</td></tr>`,
  )}</table>`;

const listHtml = (title: string, items: (Markup | string)[]): Markup | false =>
  items.length > 0 && markup`<h2>${title}</h2><ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;

export function htmlReport(report: CheckResult): string {
  const { verdict, url, startedAt, requests, modules, results, version, strict, transcript } = report;
  const findings = findingsOf(report).filter((result) => !isAbsence(result) || result.cause);
  const kiosk = report.kioskFindings ?? [];
  const { tables, absent } = tablesOf(report);
  const reasons = modules.flatMap((each) => (each.verdict === 'incomplete' ? each.reasons : []));
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Roommatik kiosk conformance: ${verdictLine(report)}</title><style>${new Markup(style)}</style></head>
<body><header class="${verdict}"><p class="soft">Roommatik kiosk protocol · conformance report</p>
<h1>${verdictLine(report)}</h1><p><code>${url}</code></p>
<p class="soft">${startedAt.slice(0, 16).replace('T', ' ')} UTC · ${requests} requests · ${tallyOf(report)}${strict && ' · strict'}</p></header>
<main><p class="next"><strong>Next:</strong> ${report.next}</p>
${tables.map((table) => tableHtml(table, report))}
${absent.length > 0 && markup`<p class="soft absent">${absentLine(absent, report)}</p>`}
${listHtml('Notes', [...new Set([...reasons, ...report.notes])])}
${findings.length > 0 && markup`<h2>Findings</h2>${findings.map((result) => findingHtml(result, transcript))}`}
${kiosk.length > 0 && markup`<h2>${KIOSK_TITLE}</h2>${kiosk.map((result) => findingHtml(result, transcript))}`}
${listHtml('Unconfirmed: no later read showed them', report.unconfirmed ?? [])}
${listHtml(
  'Not run',
  notRunOf(report).map(([reason, rules]) => markup`${reason} <code class="soft">${rules.join(', ')}</code>`),
)}
${listHtml('Readings of the guide', report.readings)}
${listHtml('Left behind in the PMS', report.leftBehind)}
<h2>Every rule</h2><table><tr><th>Status</th><th>Rule</th><th>Guide</th><th>Requirement</th></tr>
${results.map(({ status, rule, section, requirement }) => markup`<tr class="${status}"><td class="tag">${status}</td><td><code>${rule}</code></td><td>${section}</td><td>${requirement}</td></tr>\n`)}</table></main>
<footer class="soft">Made by roommatik-pms ${version}, which is independent of Roommatik and has not been tested against a physical kiosk.
Keys, card data and guests' identities are redacted. The commands take the key from <code>$ROOMMATIK_API_KEY</code>.</footer></body></html>
`.text;
}
