import type { Static } from '@sinclair/typebox';
import type { JSX } from 'preact';
import type { Reservation } from '../../../../contract/models.js';
import type { Folio } from '../../../sandbox/control/front-desk.js';
import { useControl, useLive } from '../api.js';
import { amountIn, dateText, guestName, holderName, withTime } from '../format.js';
import { Badge, Dialog, Loading, Problem, useAction } from '../parts.js';
import { statusWords } from './chart.js';

function FolioTable({ lines, currency, balance }: Static<typeof Folio>): JSX.Element {
  return (
    <table aria-label="Folio">
      <thead>
        <tr>
          <th>Date</th>
          <th>Room</th>
          <th>Description</th>
          <th class="number">Charged</th>
          <th class="number">Paid</th>
        </tr>
      </thead>
      <tbody>
        {lines.map(({ postedAt, roomName, concept, kind, amount }, index) => (
          <tr key={index}>
            <td class="soft">{dateText(postedAt)}</td>
            <td>{roomName}</td>
            <td>{concept}</td>
            <td class="number">{kind !== 'payment' && amountIn(amount, currency)}</td>
            <td class="number">{kind === 'payment' && amountIn(amount, currency)}</td>
          </tr>
        ))}
      </tbody>
      <tfoot>
        <tr>
          <th colSpan={4}>{balance < 0 ? 'Credit' : 'Balance'}</th>
          <th class="number">{amountIn(Math.abs(balance), currency)}</th>
        </tr>
      </tfoot>
    </table>
  );
}

export function BookingDialog({ code, close }: { code: string; close(): void }): JSX.Element {
  const control = useControl();
  const path = `/bookings/${encodeURIComponent(code)}`;
  const { data, error } = useLive(
    () => Promise.all([control<Reservation>('GET', path), control<Static<typeof Folio>>('GET', `${path}/folio`)]),
    [code],
  );
  const [problem, run] = useAction();
  const [booking, folio] = data ?? [];
  return (
    <Dialog title={booking ? `${code} · ${holderName(booking.reservationHolder)}` : code} close={close} wide>
      <Problem text={error ?? problem} />
      {!data && !error && <Loading />}
      {booking?.reservationComponent.map(
        ({
          room,
          arrivalDateTime,
          departureDateTime,
          numberOfAdults,
          numberOfChildren,
          boardTypeName,
          notes_remarks,
        }) => (
          <section key={room.roomId} class="stay">
            <h3>
              Room {room.roomName} · {room.roomType.roomTypeName}{' '}
              <Badge tone={room.status}>{statusWords[room.status]}</Badge>
            </h3>
            <p class="soft">
              {dateText(arrivalDateTime, withTime)} to {dateText(departureDateTime, withTime)} · adults {numberOfAdults}
              , children {numberOfChildren} · {boardTypeName}
            </p>
            {notes_remarks && <p>“{notes_remarks}”</p>}
            <ul aria-label="Guests">
              {room.guest.map((guest) => (
                <li key={guest.guestId}>
                  {guestName(guest)}{' '}
                  <span class="soft">
                    {[guest.nationality, guest.idNumber && `document …${guest.idNumber.slice(-3)}`]
                      .filter(Boolean)
                      .join(' · ')}
                  </span>
                </li>
              ))}
              {room.guest.length === 0 && <li class="soft">No guest is registered yet.</li>}
            </ul>
          </section>
        ),
      )}
      {folio && <FolioTable {...folio} />}
      {booking?.reservationComponent.every(({ room }) => room.status === 'Confirmed') && (
        <footer>
          <button type="button" class="danger" onClick={() => run(() => control('POST', `${path}/cancel`))}>
            Cancel this booking
          </button>
        </footer>
      )}
    </Dialog>
  );
}
