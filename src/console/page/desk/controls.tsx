// The dialogs behind the front desk's buttons.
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
  /** With a code, that booking opens next. */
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
    day.rooms.map(({ roomType }) => [
      roomType.roomTypeId,
      `${roomType.roomTypeName} (sleeps ${roomType.maxOccupancy})`,
    ]),
  );
  const today = toInput(dayOf(day.now));
  const send = ({ name, lastName1, code, paid, arrival, ...room }: Fields): Promise<unknown> =>
    // "today" and not its date: in the small hours it still means last night.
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
      <Choice label="Room type" name="roomType" options={[['', 'Any that fits'], ...types]} />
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
        Set and hold
      </button>
      <button type="submit" name="action" value="1">
        +1 hour
      </button>
      <button type="submit" name="action" value="24">
        +1 day
      </button>
      <button type="submit" name="action" value="release">
        Real time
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
      title="Arm a failure"
      close={close}
      send={(fields) => control('POST', '/failures', fields)}
      buttons={
        <button type="submit" class="primary" disabled={!data?.enabled}>
          Arm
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
      <Count label="Calls" name="calls" value={1} least={1} />
      <p class="soft whole">{data?.scenarios.find(({ name }) => name === chosen)?.description}</p>
      <Problem text={error ?? (data?.enabled === false ? 'This server was started with --no-scenarios.' : undefined)} />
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
        Every booking, guest and payment is thrown away, and the hotel's file is loaded again. Keys, the clock and
        webhooks stay.
      </p>
    </FormDialog>
  );
}
