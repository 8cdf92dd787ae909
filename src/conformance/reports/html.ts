// The report as one HTML file. It has no script and loads nothing, so it can be sent by email.

import { parseJson } from '../../../contract/json.js';
import { moduleTitles } from '../../../contract/operation.js';
import { counted } from '../../text/escape.js';
import type { Exchange } from '../../transcript/exchange.js';
import { style } from './html-style.js';
import { Markup, markup } from './markup.js';
import { findingsOf, needsDetails } from './order.js';
import { rejectionLine } from './rejections.js';
import type { CheckResult, Report, Result } from './report.js';
import {
  depthWords,
  headlineOf,
  type ModuleTable,
  notRunOf,
  notTriedLine,
  statusWord,
  tablesOf,
  tallyOf,
  toneOf,
  whyIncomplete,
} from './summary.js';
import { type Detail, explanationOf, KIOSK_TITLE, problemOf, reproductionOf } from './wording.js';

const TOP_FINDINGS = 3;

const pretty = (body: string): string => (JSON.stringify(parseJson(body), null, 2) ?? body).slice(0, 20_000);

function exchangeHtml({ number, request, reply, failure, milliseconds }: Exchange): Markup {
  return markup`<details class="screen"><summary>Request ${number}: ${request.method} ${new URL(request.url).pathname} → ${reply?.status ?? 'no reply'}, ${Math.round(milliseconds)} ms</summary>
<pre>${request.method} ${request.url}${request.body && `\n\n${pretty(request.body)}`}</pre><pre>${reply ? pretty(reply.body) : failure}</pre></details>`;
}

const detailHtml = ({ label, text, form }: Detail): Markup =>
  markup`<dt>${label}</dt><dd>${form === 'block' ? markup`<pre>${text}</pre>` : form === 'code' ? markup`<code>${text}</code>` : text}</dd>`;

const tagHtml = ({ known, status }: Result): Markup =>
  markup`<span class="tag">${known && 'known '}${status === 'fail' ? 'failure' : 'warning'}</span>`;

function findingHtml(result: Result, id: string, transcript: Exchange[]): Markup {
  const { status, exchanges = [] } = result;
  const explanation = markup`<dl>${explanationOf(result, { withRequirement: true }).map(detailHtml)}</dl>`;
  return markup`<article class="${status}" id="${id}"><h3>${tagHtml(result)} ${problemOf(result)}</h3>
${needsDetails(result) && explanation}<details class="screen"><summary>How to reproduce it</summary>
${!needsDetails(result) && explanation}<dl>${reproductionOf(result).map(detailHtml)}</dl>
${transcript.filter(({ number }) => exchanges.includes(number)).map(exchangeHtml)}</details></article>`;
}

const findingsHtml = (title: string, prefix: string, findings: Result[], transcript: Exchange[]): Markup | false =>
  findings.length > 0 &&
  markup`<h2>${title}</h2>${findings.map((result, index) => findingHtml(result, `${prefix}-${index + 1}`, transcript))}`;

const topFindingsHtml = (findings: Result[]): Markup | false =>
  findings.length > 0 &&
  markup`<h2>Top findings${findings.length > TOP_FINDINGS && ` (${TOP_FINDINGS} of ${findings.length})`}</h2><ol class="top">${findings
    .slice(0, TOP_FINDINGS)
    .map(
      (result, index) =>
        markup`<li class="${result.status}">${tagHtml(result)} <a href="#finding-${index + 1}">${problemOf(result)}</a> <span class="soft">${result.impact}</span></li>`,
    )}</ol>`;

function moduleHtml({ module, absent, heading, rows }: ModuleTable, report: Report): Markup {
  const reason = report.modules.find((each) => each.module === module)?.reasons[0];
  return markup`<section><h3>${absent ? (reason ?? moduleTitles[module]) : heading}</h3><ul>${rows.map((row) => {
    const isOptional = absent || row.optional;
    const tone = row.status === 'missing' && !isOptional ? 'fails' : row.status;
    return markup`<li class="${tone}" title="${row.reason}">${row.operation}${row.optional && ' (optional)'} <span class="tag">${statusWord({ ...row, optional: isOptional }, report)}</span></li>`;
  })}</ul></section>`;
}

const itemsHtml = (items: (Markup | string)[]): Markup =>
  markup`<ul class="card">${items.map((item) => markup`<li>${item}</li>`)}</ul>`;

const listHtml = (title: string, items: string[]): Markup | false =>
  items.length > 0 && markup`<h2>${title}</h2>${itemsHtml(items)}`;

const collapsedHtml = (title: string, count: number, items: (Markup | string)[]): Markup | false =>
  count > 0 && markup`<details class="screen more"><summary>${title} (${count})</summary>${itemsHtml(items)}</details>`;

function rulesHtml(report: Report): Markup {
  const having = (wanted: Result['status']): Result[] => report.results.filter(({ status }) => status === wanted);
  const lines = (results: Result[]): Markup[] =>
    results.map(
      ({ rule, section, message }) => markup`${message} <code class="soft">${rule}, guide section ${section}</code>`,
    );
  const notRun = notRunOf(report).map(
    ([reason, rules]) => markup`${reason} <code class="soft">${rules.join(', ')}</code>`,
  );
  return markup`${collapsedHtml('Rules that passed', having('pass').length, lines(having('pass')))}
${collapsedHtml('Rules that did not run', having('not-run').length, notRun)}
${collapsedHtml('Rules that do not apply', having('not-applicable').length, lines(having('not-applicable')))}`;
}

function headerHtml(report: Report): Markup {
  const { name, url, startedAt, version, depth, seed, strict, requests } = report;
  const notTried = notTriedLine(report);
  return markup`<header class="${toneOf(report)}"><p class="soft">Roommatik kiosk protocol · conformance report</p>
<h1>${headlineOf(report)}</h1>${(report.rejectedOperations ?? []).map((each) => markup`<p><strong>${rejectionLine(each)}</strong></p>`)}<p>${tallyOf(report)}; ${counted(requests, 'request')}</p>${notTried && markup`<p class="soft">${notTried}</p>`}
<dl class="facts"><div><dt>PMS</dt><dd>${name && markup`<strong>${name}</strong> `}<code>${url}</code></dd></div>
<div><dt>Date</dt><dd>${startedAt.slice(0, 16).replace('T', ' ')} UTC</dd></div>
<div><dt>Depth</dt><dd>${depthWords[depth]}${seed !== undefined && `, seed ${seed}`}${strict && ', strict'}</dd></div>
<div><dt>Checker</dt><dd>roommatik-pms ${version}</dd></div></dl></header>`;
}

export function htmlReport(report: CheckResult): string {
  const { name, transcript, readings, kioskFindings = [], unconfirmed = [] } = report;
  const findings = findingsOf(report);
  const tables = tablesOf(report);
  const notReached = tables
    .flatMap(({ absent, rows }) => (absent ? [] : rows))
    .flatMap(({ operation, status, reason }) => (status === 'not-reached' ? `${operation}: ${reason}` : []));
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${name && `${name} · `}Roommatik kiosk conformance: ${headlineOf(report)}</title><style>${new Markup(style)}</style></head>
<body>${headerHtml(report)}
<main>${topFindingsHtml(findings)}
<h2>Operations</h2><div class="modules">${tables.map((table) => moduleHtml(table, report))}</div>
<p class="card next"><strong>Next:</strong> ${report.next}</p>
${findingsHtml('All findings', 'finding', findings, transcript)}
${findingsHtml(KIOSK_TITLE, 'kiosk', kioskFindings, transcript)}
${listHtml('Notes', [...new Set([...whyIncomplete(report), ...report.notes])])}
${listHtml('Operations that were not reached', notReached)}
${listHtml('Writes that no later read confirmed', unconfirmed)}
${listHtml('Changes that remain in the PMS', report.leftBehind)}
${rulesHtml(report)}
${collapsedHtml('How the PMS interprets the guide', readings.length, readings)}</main>
<footer class="soft">roommatik-pms is independent of Roommatik, and has not been tested with a physical kiosk.
Keys, card data and guests' identities are redacted. The commands read the API key from <code>$ROOMMATIK_API_KEY</code>.</footer></body></html>
`.text;
}
