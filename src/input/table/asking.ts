// How a message asks for an option: as a flag, as a parameter of an upload, or as a form's field.

interface FormField {
  label: string;
  choices?: Readonly<Record<string, string>>;
}

/** The dashboard's form is built from these, so that its messages name what it shows. */
export const formFields = {
  dateOrder: {
    label: '03/04/2026 means',
    choices: { dmy: '3 April', mdy: '4 March', ymd: 'Year first' },
  },
  decimal: { label: '1,500 means', choices: { comma: 'One and a half', point: 'Fifteen hundred' } },
  encoding: { label: 'Encoding' },
  sheet: { label: 'Sheet' },
  column: { label: 'Columns that are not recognised' },
  unit: { label: 'Units that the sheet does not give' },
  fillDown: { label: 'Fill down blanks in' },
  day: { label: 'Day, where only the year is given' },
  application: { label: 'Application' },
} as const satisfies Record<string, FormField>;

export type OptionName = keyof typeof formFields | 'timezone' | 'goodStatus' | 'point' | 'circuit';

/** Gives words such as "give --date-order dmy". */
export type Ask = (option: OptionName, value?: string) => string;

export const askForFlag: Ask = (option, value) => {
  const flag = option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return value === undefined ? `give --${flag}` : `give --${flag} ${value}`;
};

export const askForParameter: Ask = (option, value) =>
  value === undefined ? `give the parameter ${option}` : `give ${option}=${value}`;

export const askForField: Ask = (option, value) => {
  const fields: Partial<Record<OptionName, FormField>> = formFields;
  const { label = option, choices } = fields[option] ?? {};
  if (value === undefined) return `fill in "${label}"`;
  return choices
    ? `set "${label}" to "${choices[value] ?? value}"`
    : `write ${value} in "${label}"`;
};
