import type { JSX } from 'preact';
import { addDays, dayOf, MINUTES_A_DAY, type Moment, minutesBetween } from '../../../../contract/dates.js';
import { dateText, holderName } from '../format.js';
import { DAYS_SHOWN, type HotelDay } from './day.js';

export const statusWords: Record<string, string> = {
  Confirmed: 'Booked',
  CheckIn: 'Checked in',
  CheckOut: 'Checked out',
  Cancelled: 'Cancelled',
};

interface Props {
  day: HotelDay;
  open(code: string): void;
  markReady(roomName: string): void;
}

export function Chart({ day: { from, now, rooms, stays }, open, markReady }: Props): JSX.Element {
  const percent = (moment: Moment): number =>
    Math.min(Math.max((minutesBetween(from, moment) / MINUTES_A_DAY / DAYS_SHOWN) * 100, 0), 100);
  const days = Array.from({ length: DAYS_SHOWN }, (_, index) => addDays(from, index));
  return (
    <div class="chart">
      <div class="chart-row chart-head">
        <span class="chart-room">Room</span>
        <div class="chart-days">
          {days.map((each) => (
            <span key={each} class={each === dayOf(now) ? 'today' : ''}>
              {dateText(each, { weekday: 'short' })}
              <b>{Number(each.slice(6))}</b>
            </span>
          ))}
        </div>
      </div>
      {rooms.map(({ roomId, roomName, roomType, ready }) => (
        <div key={roomId} class="chart-row">
          <span class="chart-room">
            <b>{roomName}</b>
            {ready ? (
              <span class="soft">{roomType.roomTypeName}</span>
            ) : (
              <button
                type="button"
                class="badge caution"
                aria-label={`Mark room ${roomName} ready`}
                title="Mark as ready"
                onClick={() => markReady(roomName)}
              >
                Not ready
              </button>
            )}
          </span>
          <div class="chart-track">
            <i class="chart-now" style={{ left: `${percent(now)}%` }} />
            {stays
              .filter(({ room, departureDateTime }) => room.roomId === roomId && percent(departureDateTime) > 0)
              .map(({ booking, room, arrivalDateTime, departureDateTime }) => {
                const label = `${booking.reservationId}, ${holderName(booking.reservationHolder)}, ${statusWords[room.status]}`;
                const place = { left: `${percent(arrivalDateTime)}%`, right: `${100 - percent(departureDateTime)}%` };
                return (
                  <button
                    key={booking.reservationId}
                    type="button"
                    class={`bar ${room.status}`}
                    style={place}
                    aria-label={label}
                    title={label}
                    onClick={() => open(booking.reservationId)}
                  >
                    {booking.reservationHolder.lastName1 ?? (booking.reservationHolder.name || booking.reservationId)}
                  </button>
                );
              })}
          </div>
        </div>
      ))}
    </div>
  );
}
