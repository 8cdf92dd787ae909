// The first page of a pack. It has the three things that guide section 10 asks for.
import { readable } from '../../contract/dates.js';
import { moduleTitles } from '../../contract/operation.js';
import { style } from '../conformance/reports/html-style.js';
import { Markup, markup } from '../conformance/reports/markup.js';
import type { Report } from '../conformance/reports/report.js';
import { depthWords, headlineOf, tallyOf, toneOf } from '../conformance/reports/summary.js';
import type { Role } from '../conformance/visits/test-bookings.js';
import type { SuppliedBooking } from './bookings.js';
import type { Contents } from './contents.js';
import { fileNames } from './file-names.js';
import { effectOfRun } from './postman.js';
import { warningsOf } from './warnings.js';

const coverStyle = `body { max-width: 56rem } a { text-decoration-color: currentColor }
.warning { margin-top: .6rem; border-left: 4px solid var(--warn) } .card p + p, table + p { margin-top: .5rem }
.card { overflow-x: auto } table { width: 100%; border-collapse: collapse; overflow-wrap: normal }
th, td { padding: .3rem 1rem .3rem 0; text-align: left; vertical-align: baseline }
th { color: var(--soft); font-size: .8rem; font-weight: 400 } tr + tr { border-top: 1px solid var(--line) }
time { white-space: nowrap } h1::first-letter { text-transform: none }`;

const purposes: Record<Role, string> = {
  bookingCode: 'Check-in',
  multiRoomCode: 'Check-in of several rooms',
  disposableCode: 'Extras, extension, check-out',
  departingCode: 'Check-out',
};

const verdictWords: Record<Report['modules'][number]['verdict'], string> = {
  pass: 'passes',
  fail: 'fails',
  incomplete: 'incomplete',
  'not-applicable': 'not included',
};

function modulesHtml({ report, offered }: Contents): Markup {
  const rows = report.modules.map(({ module, verdict, reasons }) => {
    const titles = offered.filter((operation) => operation.module === module).map(({ title }) => title);
    return markup`<tr class="${verdict === 'not-applicable' ? 'missing' : verdict}"><td><strong>${moduleTitles[module].replace('-', '\u2011')}</strong></td>
<td class="tag">${verdictWords[verdict]}</td><td class="soft">${titles.join(', ') || reasons[0]}</td></tr>`;
  });
  return markup`<table><tr><th>Module</th><th>Result</th><th>Operations</th></tr>${rows}</table>`;
}

const bookingRows = ({ role, code, rooms }: SuppliedBooking): Markup[] =>
  rooms.map(
    ({ name, arrival, departure, checkedIn }) =>
      markup`<tr><td><code>${code}</code></td><td>${name}</td><td><time>${readable(arrival)}</time></td><td><time>${readable(departure)}</time></td>
<td>${checkedIn ? 'Checked in' : 'Not checked in'}</td><td>${purposes[role]}</td></tr>`,
  );

function bookingsHtml({ bookings, today }: Contents): Markup {
  const rows = bookings.flatMap(bookingRows);
  const unusable = bookings.filter(({ rooms }) => rooms.length === 0).map(({ code }) => code);
  const table = markup`<table><tr><th>Code</th><th>Room</th><th>Arrival</th><th>Departure</th><th>State</th><th>Use it for</th></tr>${rows}</table>
<p>${today && `The PMS's date was ${readable(today)}. `}After the arrival day, the PMS may refuse the check-in. Then ask for new test bookings.</p>`;
  return markup`${rows.length > 0 ? table : markup`<p>No test booking is usable.</p>`}
${unusable.length > 0 && markup`<p class="soft">Not usable after the check: ${unusable.join(', ')}.</p>`}`;
}

const accessHtml = ({ report, headerNames, needsClientCertificate }: Contents): Markup =>
  markup`<dl><dt>Test URL</dt><dd><code>${report.url}</code></dd>
<dt>API key</dt><dd><strong>The key is not in this pack. Send it separately.</strong> Each request needs it in the <code>API-Key</code> header.</dd>
${headerNames.length > 0 && markup`<dt>Headers</dt><dd>The check also sent <code>${headerNames.join(', ')}</code>. Send the values separately.</dd>`}
${needsClientCertificate && markup`<dt>Certificate</dt><dd>The check used a client certificate. Send one separately.</dd>`}</dl>`;

const fileHtml = (name: string, text: string): Markup =>
  markup`<p><a href="${name}"><code>${name}</code></a><br>${text}</p>`;

export function coverPage(contents: Contents): string {
  const { report } = contents;
  const { name = 'PMS', startedAt, depth, version } = report;
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${name} · Hand-over to Roommatik</title><style>${new Markup(style + coverStyle)}</style></head>
<body><header class="${toneOf(report)}"><p class="soft">Hand-over to Roommatik · guide section 10</p>
<h1>${name}: ${headlineOf(report)}</h1><p>${tallyOf(report)}</p>
<dl class="facts"><div><dt>Date</dt><dd>${startedAt.slice(0, 16).replace('T', ' ')} UTC</dd></div>
<div><dt>Depth</dt><dd>${depthWords[depth]}</dd></div><div><dt>Checker</dt><dd>roommatik-pms ${version}</dd></div></dl></header>
<main>${warningsOf(contents).map((warning) => markup`<p class="card warning"><strong>Warning:</strong> ${warning}</p>`)}
<h2>Access</h2><div class="card">${accessHtml(contents)}</div>
<h2>Modules</h2><div class="card">${modulesHtml(contents)}</div>
<h2>Test bookings</h2><div class="card">${bookingsHtml(contents)}</div>
<h2>Files</h2><div class="card">
${fileHtml(fileNames.openApi, 'The operations and their fields, in OpenAPI 3.0.')}
${fileHtml(fileNames.collection, "The Postman collection. Its examples are this PMS's own replies.")}
${fileHtml(fileNames.environment, 'The Postman environment. Set apiKey in it.')}
${fileHtml(fileNames.report, 'The full report of the check.')}<p class="soft">${effectOfRun(contents)}</p></div></main>
<footer class="soft">roommatik-pms is independent of Roommatik, and has not been tested with a physical kiosk.
Keys, card data and guests' identities are redacted. The personal data in the examples is invented.</footer></body></html>
`.text;
}
