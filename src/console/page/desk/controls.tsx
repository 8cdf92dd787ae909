// The dialogs that the front desk's buttons open.
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { dayOf } from '../../../../contract/dates.js';
import type { Reservation } from '../../../../contract/models.js';
import { useControl, useLive } from '../api.js';
import { fromInput, toInput } from '../format.js';
import { Choice, Count, Dialog, Field, type Fields, Problem, submitted, useAction } from '../parts.js';
import type { HotelDay } from './day.js';

export interface ControlProps {
  day: HotelDay;
  /** If a code is given, the page opens that booking. */
  close(code?: string): void;
}

interface FormProps extends Pick<ControlProps, 'close'> {
  title: string;
  send(fields: Fields): Promise<unknown>;
  buttons: ComponentChildren;
  children: ComponentChildren;
}

function FormDialog({ title, close, send, buttons, children }: FormProps): JSX.Element {
  const [problem, run] = useAction();
  const submit = submitted((fields) =>
    run(async () => close(((await send(fields)) as Partial<Reservation>).reservationId)),
  );
  return (
    <Dialog title={title} close={() => close()}>
      <form onSubmit={submit}>
        <div class="fields">{children}</div>
        <Problem text={problem} />
        <footer>{buttons}</footer>
      </form>
    </Dialog>
  );
}

export function NewBookingDialog({ day, close }: ControlProps): JSX.Element {
  const control = useControl();
  const types = new Map(
    day.rooms.map(({ roomType }) => [roomType.roomTypeId, `${roomType.roomTypeName} (max. ${roomType.maxOccupancy})`]),
  );
  const today = toInput(dayOf(day.now));
  const send = ({ name, lastName1, code, paid, arrival, ...room }: Fields): Promise<unknown> =>
    // Send "today" instead of the date. Shortly after midnight, "today" still means the current night.
    control('POST', '/bookings', {
      code,
      paid,
      holder: { name, lastName1 },
      rooms: [{ ...room, arrival: arrival === today ? 'today' : arrival }],
    });
  return (
    <FormDialog
      title="New booking"
      close={close}
      send={send}
      buttons={
        <button type="submit" class="primary">
          Book
        </button>
      }
    >
      <Field label="First name">
        <input name="name" />
      </Field>
      <Field label="Surname">
        <input name="lastName1" required />
      </Field>
      <Field label="Arrival">
        <input name="arrival" type="date" defaultValue={today} required />
      </Field>
      <Count label="Nights" name="nights" value={2} least={1} />
      <Count label="Adults" name="adults" value={1} least={1} />
      <Count label="Children" name="children" value={0} least={0} />
      <Choice label="Room type" name="roomType" options={[['', 'Any suitable type'], ...types]} />
      <Field label="Paid in advance">
        <input name="paid" type="number" min={0} step="any" placeholder="0" />
      </Field>
      <Field label="Code">
        <input name="code" placeholder="Generated" />
      </Field>
    </FormDialog>
  );
}

export function ClockDialog({ day, close }: ControlProps): JSX.Element {
  const control = useControl();
  const [opened] = useState(day.now);
  function send({ action, now }: Fields): Promise<unknown> {
    if (action === 'release') return control('DELETE', '/clock');
    return action
      ? control('POST', '/clock/advance', { hours: action })
      : control('PUT', '/clock', { now: fromInput(now) });
  }
  const buttons = (
    <>
      <button type="submit" class="primary">
        Set and stop
      </button>
      <button type="submit" name="action" value="1">
        +1 hour
      </button>
      <button type="submit" name="action" value="24">
        +1 day
      </button>
      <button type="submit" name="action" value="release">
        Use real time
      </button>
    </>
  );
  return (
    <FormDialog title="The hotel's clock" close={close} send={send} buttons={buttons}>
      <Field label="Date and time at the hotel">
        <input name="now" type="datetime-local" defaultValue={toInput(opened)} required />
      </Field>
    </FormDialog>
  );
}

export function FailureDialog({ close }: ControlProps): JSX.Element {
  const control = useControl();
  const { data, error } = useLive(() =>
    control<{ enabled: boolean; scenarios: { name: string; description: string }[]; operations: string[] }>(
      'GET',
      '/scenarios',
    ),
  );
  const [chosen, setChosen] = useState('throttled');
  return (
    <FormDialog
      title="Simulate a failure"
      close={close}
      send={(fields) => control('POST', '/failures', fields)}
      buttons={
        <button type="submit" class="primary" disabled={!data?.enabled}>
          Start
        </button>
      }
    >
      <Field label="Failure">
        <select name="scenario" onChange={({ currentTarget }) => setChosen(currentTarget.value)}>
          {data?.scenarios.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </Field>
      <Choice label="Operation" name="operation" options={[['', 'Any'], ...(data?.operations ?? [])]} />
      <Count label="Number of calls" name="calls" value={1} least={1} />
      <p class="soft whole">{data?.scenarios.find(({ name }) => name === chosen)?.description}</p>
      <Problem
        text={
          error ??
          (data?.enabled === false
            ? 'Simulated failures are off, because the server was started with --no-scenarios.'
            : undefined)
        }
      />
    </FormDialog>
  );
}

export function ResetDialog({ close }: ControlProps): JSX.Element {
  const control = useControl();
  return (
    <FormDialog
      title="Reset the hotel"
      close={close}
      send={() => control('POST', '/reset')}
      buttons={
        <button type="submit" class="danger">
          Reset now
        </button>
      }
    >
      <p class="whole">
        A reset deletes all bookings, guests and payments, and loads the hotel file again. It keeps the keys, the clock
        and the webhooks.
      </p>
    </FormDialog>
  );
}
