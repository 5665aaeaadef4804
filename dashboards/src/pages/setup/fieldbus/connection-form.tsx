import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Edit, SerialPortView, SiteSettings } from '../../../api/types.js';
import { useResource } from '../../../api/use-resource.js';
import { freeId, idsAt, textAt } from '../../../site-edit/settings.js';
import type { SiteFormProps } from '../../../site-edit/site-form.js';
import { SelectField, TextField, type Choice } from '../../../ui/fields.js';
import type { FormValues } from '../../../ui/form.js';

export const TRANSPORTS: Choice[] = [
  ['tcp', 'Network (Modbus TCP)'],
  ['rtuOverTcp', 'Network (RTU over TCP)'],
  ['serial', 'Serial port (RS-485)'],
];
const BAUD_RATES = ['1200', '2400', '4800', '9600', '19200', '38400', '57600', '115200'];
const PARITIES: Choice[] = [
  ['none', 'None'],
  ['even', 'Even'],
  ['odd', 'Odd'],
];
const PORTS_EVERY_MS = 3000;
const BY_HAND = '';

type Written = (key: string) => string | undefined;

function plain(values: string[]): Choice[] {
  return [...new Set(values)].map((value) => [value, value]);
}

function SerialFields({ written }: { written: Written }): VNode {
  const { data: ports = [] } = useResource<SerialPortView[]>('serial-ports', {
    refreshMs: PORTS_EVERY_MS,
  });
  const [picked, setPicked] = useState(written('serial'));
  const wanted = picked ?? ports[0]?.path;
  const listed = ports.find(({ path }) => path === wanted)?.path ?? BY_HAND;
  const baud = written('baud') ?? '9600';
  return (
    <>
      <SelectField
        key={ports.map(({ path }) => path).join()}
        name={listed === BY_HAND ? 'port' : 'serial'}
        label="Port"
        hint={
          ports.length === 0
            ? 'None was found. An adapter appears here when it is plugged in.'
            : undefined
        }
        choices={[
          ...ports.map(({ path, label }): Choice => [path, label]),
          [BY_HAND, 'Type its path'],
        ]}
        initial={listed}
        onChange={setPicked}
      />
      {listed === BY_HAND && (
        <TextField
          name="serial"
          label="Path"
          placeholder="/dev/ttyUSB0"
          required
          initial={written('serial')}
        />
      )}
      <div class="fields">
        <SelectField
          name="baud"
          label="Baud rate"
          choices={plain([...BAUD_RATES, baud])}
          initial={baud}
        />
        <SelectField name="parity" label="Parity" choices={PARITIES} initial={written('parity')} />
        <SelectField
          name="stopBits"
          label="Stop bits"
          choices={plain(['1', '2'])}
          initial={written('stopBits')}
        />
      </div>
      <p class="hint">
        All devices on the line must be set alike. Most leave the factory at 9600, none, 1.
      </p>
    </>
  );
}

function Fields({ written, name }: { written: Written; name: string | undefined }): VNode {
  const saved = TRANSPORTS.find(([key]) => written(key) !== undefined)?.[0];
  const [transport, setTransport] = useState(saved ?? 'tcp');
  const isTcp = transport === 'tcp';
  return (
    <>
      <SelectField
        name="transport"
        label="Kind"
        choices={TRANSPORTS}
        initial={transport}
        onChange={setTransport}
      />
      {transport === 'serial' ? (
        <SerialFields written={written} />
      ) : (
        <TextField
          name={transport}
          label="Address"
          hint={
            isTcp
              ? 'Of the gateway or the meter. Add the port after a colon, unless it is 502.'
              : 'With its port. This kind is for a gateway in transparent mode.'
          }
          placeholder={isTcp ? '192.168.1.20' : '192.168.1.20:4196'}
          required
          initial={written('tcp') ?? written('rtuOverTcp')}
        />
      )}
      <div class="fields wide">
        {name !== undefined && (
          <TextField
            name="name"
            label="Name"
            hint="Such as the panel that it leads to."
            required
            initial={name}
          />
        )}
        <TextField
          name="timeout"
          label="Wait for a reply"
          placeholder="1 s"
          initial={written('timeout')}
        />
      </div>
    </>
  );
}

/** The form for a connection, or without an id for a new one. */
export function connectionForm(
  settings: SiteSettings,
  id?: string,
): Omit<SiteFormProps, 'onCancel'> {
  const taken = idsAt(settings, ['buses']);
  const written: Written = (key) =>
    id === undefined ? undefined : textAt(settings, ['buses', id, key]);
  const at = (values: FormValues): string[] => [
    'buses',
    id ?? freeId(values.name ?? '', taken, 'panel'),
  ];

  function edits(values: FormValues): Edit[] {
    const set = (key: string, value: unknown): Edit => ({ path: [...at(values), key], value });
    const texts = [...TRANSPORTS.map(([key]) => key), 'timeout'].map((key) =>
      set(key, values[key]?.trim()),
    );
    // A gateway's line settings are not on the form, and stay.
    if (values.transport !== 'serial') return texts;
    const numbers = ['baud', 'stopBits'].map((key) => set(key, Number(values[key])));
    return [...texts, set('parity', values.parity), ...numbers];
  }

  const name = id === undefined ? freeId('panel', taken) : undefined;
  return { settings, at, edits, children: <Fields written={written} name={name} /> };
}
