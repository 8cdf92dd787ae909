import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { dayOf } from '../../../../contract/dates.js';
import { useControl, useLive } from '../api.js';
import { amountIn, dateText, holderName, withTime } from '../format.js';
import { Badge, Card, Empty, Loading, Problem, useAction } from '../parts.js';
import { BookingDialog } from './booking.js';
import { Chart, statusWords } from './chart.js';
import { ClockDialog, FailureDialog, NewBookingDialog, ResetDialog } from './controls.js';
import { owedOn, readDay, type Stay } from './day.js';

const controls = {
  'New booking': NewBookingDialog,
  Clock: ClockDialog,
  'Simulate a failure': FailureDialog,
  Reset: ResetDialog,
};
type ControlName = keyof typeof controls;

function StayList({
  title,
  stays,
  empty,
  open,
}: {
  title: string;
  stays: Stay[];
  empty: string;
  open(code: string): void;
}): JSX.Element {
  return (
    <Card title={title} aside={<span class="soft">{stays.length}</span>}>
      {stays.length === 0 && <Empty>{empty}</Empty>}
      {stays.map((stay) => (
        <button
          key={stay.booking.reservationId + stay.room.roomId}
          type="button"
          class="entry"
          onClick={() => open(stay.booking.reservationId)}
        >
          <b>{stay.room.roomName}</b>
          <span class="grow">
            <span class="clipped">{holderName(stay.booking.reservationHolder)}</span>
            <span class="soft">
              <code>{stay.booking.reservationId}</code> · leaves {dateText(stay.departureDateTime)}
            </span>
          </span>
          {owedOn(stay) > 0 ? (
            <Badge tone="caution">{amountIn(owedOn(stay), stay.currency)} due</Badge>
          ) : (
            <Badge tone="good">Paid</Badge>
          )}
        </button>
      ))}
    </Card>
  );
}

export function FrontDesk(): JSX.Element {
  const control = useControl();
  const { data: day, error } = useLive(() => readDay(control));
  const [problem, run] = useAction();
  const [code, setCode] = useState<string>();
  const [controlName, setControlName] = useState<ControlName>();
  if (!day) return error ? <Problem text={error} /> : <Loading />;

  const { now, held, rooms, failures, isTruncated } = day;
  const stays = day.stays.toSorted((one, other) => one.room.roomName.localeCompare(other.room.roomName));
  const arrivals = stays.filter(
    ({ room, arrivalDateTime, departureDateTime }) =>
      room.status === 'Confirmed' && dayOf(arrivalDateTime) <= dayOf(now) && departureDateTime > now,
  );
  const checkedIn = stays.filter(({ room }) => room.status === 'CheckIn');
  const OpenControl = controlName && controls[controlName];
  const closeControl = (booked?: string): void => {
    setControlName(undefined);
    setCode(booked);
  };
  return (
    <>
      <div class="toolbar">
        <h1>{dateText(now, { ...withTime, weekday: 'long', month: 'long', year: 'numeric' })}</h1>
        {held && <Badge tone="caution">Clock stopped</Badge>}
        <span class="grow" />
        <span class="legend">
          {(Object.keys(controls) as ControlName[]).map((name, index) => (
            <button key={name} type="button" class={index === 0 ? 'primary' : ''} onClick={() => setControlName(name)}>
              {name}
            </button>
          ))}
        </span>
      </div>
      <Problem text={error ?? problem} />
      {failures.length > 0 && (
        <p class="notice">
          <span class="grow">
            Simulated failures:{' '}
            {failures
              .map(
                ({ scenario, operation, remaining }) =>
                  `${scenario} on ${operation ?? 'any operation'} (${remaining} left)`,
              )
              .join(', ')}
          </span>
          <button type="button" onClick={() => run(() => control('DELETE', '/failures'))}>
            Stop simulating
          </button>
        </p>
      )}
      {isTruncated && <p class="notice">This hotel has more bookings on these days than the page can show.</p>}
      <div class="desk">
        <Card
          title="Rooms"
          aside={
            <span class="legend">
              <span class="soft">
                {checkedIn.length} of {rooms.length} occupied
              </span>
              {['Confirmed', 'CheckIn', 'CheckOut'].map((status) => (
                <Badge key={status} tone={status}>
                  {statusWords[status]}
                </Badge>
              ))}
            </span>
          }
        >
          <Chart
            day={day}
            open={setCode}
            markReady={(name) => run(() => control('POST', `/rooms/${encodeURIComponent(name)}/ready`))}
          />
        </Card>
        <div class="lists">
          <StayList
            title="Arriving"
            stays={arrivals}
            empty="No guest arrives today. Create a booking, or reset the hotel."
            open={setCode}
          />
          <StayList title="Checked in" stays={checkedIn} empty="No guest is checked in." open={setCode} />
        </div>
      </div>
      {code && <BookingDialog code={code} close={() => setCode(undefined)} />}
      {OpenControl && <OpenControl day={day} close={closeControl} />}
    </>
  );
}
