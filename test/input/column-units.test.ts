// A unit is honoured wherever it stands, or the file is refused with the cause.
import { describe, expect, it } from 'vitest';
import { readMeasurements, readTable } from '../../src/input/table/index.js';

const columns = {
  name: { names: ['Name'], required: true },
  insulation: { names: ['Insulation resistance', 'Riso', 'IR'] },
  resistance: { names: ['Resistance', 'Ohms'] },
  temperature: { names: ['Temperature', 'Temp'] },
  ambient: { names: ['Ambient'] },
  current: { names: ['Current', 'Strom', 'Amps'] },
  power: { names: ['Power'] },
  energy: { names: ['Energy'] },
  length: { names: ['Length'] },
};
const units = {
  insulation: 'MΩ',
  resistance: 'Ω',
  temperature: '°C',
  ambient: '°C',
  current: 'A',
  power: 'W',
  energy: 'kWh',
  length: 'm',
};

/** The values of each column that is recognised. */
async function read(text, options = {}) {
  const table = await readTable(Buffer.from(text), { file: 'sheet', columns, options });
  const found = Object.entries(units).filter(([key]) => table.column(key));
  const values = found.map(([key, unit]) => [
    key,
    readMeasurements(table, table.column(key), { unit }).map((each) =>
      each?.bound ? `${each.bound} ${each.value}` : each?.value,
    ),
  ]);
  table.throwProblems();
  return Object.fromEntries(values);
}

const fifty = (title, options = {}) => read(`Name\t${title}\na\t50`, options);

describe('a unit in a title', () => {
  it.each([
    'Insulation resistance kΩ (500 V)',
    'Insulation resistance (500 V) kΩ',
    'Insulation resistance at 500 V in kΩ',
    'Insulation resistance, kilo-ohms',
    'Riso kOhm (500V)',
    'Riso 500V DC k Ohm',
    'Riso/kΩ',
    'Riso [kΩ @ 2.5 kV]',
    'Riso kΩ (min. 20 MΩ)',
    'RISO_KOHM',
    'RisokOhm',
    'Riso {kΩ}',
    'IR (k)',
    'IR k? (L-PE)',
  ])('is kΩ in %j', async (title) => {
    expect(await fifty(title)).toEqual({ insulation: [0.05] });
  });

  it.each([
    'Temp, °F (logger 7)',
    'Temp, °F (LGR S/N: 2041, SEN S/N: 2041)',
    'Temp, °F',
    'Temp (logger 7) deg F',
    'Temp, *F',
    'Temp 1 °F',
    'Temp F (sensor C)',
    'TempF',
    'temp_f',
    'Temperature°F',
    'Temperature (Â°F)',
    'Temperature in degrees Fahrenheit',
    'Ch:1 - Temperature (° F) avg',
  ])('is °F in %j', async (title) => {
    expect(await fifty(title)).toEqual({ temperature: [10] });
  });

  it.each([
    ['Energy Wh (A)', { energy: [0.05] }],
    ['Energy (watt-hours)', { energy: [0.05] }],
    ['Current mA (A)', { current: [0.05] }],
    ['Amps (mA)', { current: [0.05] }],
    ['StromA', { current: [50] }],
    ['Current (phase B)', { current: [50] }],
    ['Power, kW (meter 2)', { power: [50_000] }],
    ['Ohms (kΩ)', { resistance: [50_000] }],
    ['Resistance at 20 °C', { resistance: [50] }],
    ['Length ft (as built)', { length: [15.24] }],
    ['Riso (500 V)', { insulation: [50] }],
    ['Riso (Megger)', { insulation: [50] }],
    ['Riso TΩ', { insulation: [5e7] }],
  ])('is told from other words in %j', async (title, expected) => {
    expect(await fifty(title)).toEqual(expected);
  });

  it.each([
    ['Power mW (A)', '"mW" is not a unit of power'],
    ['Power (kVA)', '"kVA" is not a unit of power'],
    ['Power (W/m)', '"W/m" is not a unit of power'],
    ['Current kA (A)', '"kA" is not a unit of current'],
    ['Energy, MJ', '"MJ" is not a unit of energy'],
    ['Energy (mWh)', '"mWh" is not a unit of energy'],
    ['Riso mΩ (500 V)', '"mΩ" is not a unit of resistance'],
    ['Riso (MΩ/km)', '"MΩ/km" is not a unit of resistance'],
    ['Temp (K)', '"K" is not a unit of temperature'],
    ['Riso kΩ (MΩ)', 'both "kΩ" and "MΩ" could be its unit'],
    ['Temp (°C/°F)', '"°C/°F" is not a unit of temperature'],
    ['Temp (sensor F)', '"F" may or may not be its unit'],
    ['Current (30 mA RCD)', '"mA" may or may not be its unit'],
    ['Temp (0.1 °C)', '"0.1" may be a factor'],
    ['Energy (kWh x 100)', '"x 100" may be a factor'],
  ])('is refused in %j', async (title, cause) => {
    await expect(fifty(title)).rejects.toThrow(`${cause}`);
    await expect(fifty(title)).rejects.toThrow(/B1: .*--unit \w+=UNIT/);
  });

  it('gives way to the option', async () => {
    const unit = (written) => ({ unit: [`temperature=${written}`] });
    expect(await fifty('Temp (sensor F)', unit('°C'))).toEqual({ temperature: [50] });
    expect(await fifty('Temp', unit('F'))).toEqual({ temperature: [10] });
    await expect(fifty('Temp', unit('kW'))).rejects.toThrow('"kW" is not a unit of temperature');
    await expect(fifty('Temp', { unit: ['temperature'] })).rejects.toThrow('temperature=UNIT');
  });
});

describe('a unit in another row', () => {
  it.each([
    'Name,Temp\n,Analog\n,[°F]\na,50',
    'Name,Temp\nUnit,Deg F\na,50',
    ',°F\nName,Temp\na,50',
    'Logger 7\nUnit:,°F\nSerial:,2041\n\nName,Temp\na,50',
    '# temperatures in Fahrenheit\nName,Temp\na,50',
    'Name,Temp\na,50\n\nAll temperatures are in °F',
  ])('is honoured in %j', async (text) => {
    expect(await read(text)).toEqual({ temperature: [10] });
  });

  it('is refused where it is not clear what it is the unit of', async () => {
    await expect(read('All values in kΩ\nName,IR\na,50')).rejects.toThrow(
      '"All values in kΩ" may give its unit',
    );
    await expect(read('Name,IR (MΩ)\n,kΩ\na,50')).rejects.toThrow('both "MΩ" and "kΩ"');
  });

  it('is not taken from a limit, or from what is said of another column', async () => {
    const text = 'Riso in kΩ\nTester up to 10 GΩ\nName,Riso,Resistance\na,50,50';
    expect(await read(text)).toEqual({ insulation: [0.05], resistance: [50] });
  });
});

describe('a unit in another column', () => {
  it.each([
    'Name,IR,Unit\na,350,kΩ\nb,1.8,GΩ',
    'Name,Einheit,IR\na,kOhm,350\nb,GOhm,1.8',
    'Name,IR,\na,350,kΩ\nb,1.8,GΩ',
    'Name,IR,Range\na,350,kΩ\nb,1.8,GΩ',
    'Name,IR,Notes,Unit\na,350,wet,k\nb,1.8,,G',
    'Name,IR (MΩ),Unit\na,350,kΩ\nb,1800,',
  ])('is honoured in %j', async (text) => {
    expect(await read(text)).toEqual({ insulation: [0.35, 1800] });
  });

  it.each([
    'Name,IR,Unit,Resistance,Unit\na,350,kΩ,56,Ω',
    'Name,IR,Unit,Resistance\na,350,kΩ,56',
    'Name,IR,Resistance,IR unit\na,350,56,kΩ',
    'Name,IR (kΩ),Resistance,Unit\na,350,56,Ω',
    'Name,Resistance (Ω),IR,Unit\na,56,350,kΩ',
  ])('goes to its own column in %j', async (text) => {
    expect(await read(text)).toEqual({ insulation: [0.35], resistance: [56] });
  });

  it('is the scale of every temperature', async () => {
    const text = 'Name,Temp,Ambient,Unit\na,50,32,°F';
    expect(await read(text)).toEqual({ temperature: [10], ambient: [0] });
  });

  it('may come with a column for ">"', async () => {
    const text = 'Name,,IR,\na,>,2,GΩ\nb,,350,kΩ';
    expect(await read(text)).toEqual({ insulation: ['above 2000', 0.35] });
  });

  it('is not made of the numbers of flats', async () => {
    expect(await read('Name,IR,Unit\na,350,4B\nb,9,12')).toEqual({ insulation: [350, 9] });
  });

  it.each([
    ['Name,IR,Unit\na,350,kΩ\nb,1.8,', 'B3: IR: has no unit in column C'],
    ['Name,IR,Unit\na,350,V', 'B2: IR: "V" is not a unit of resistance'],
    ['Name,IR,Unit\na,350,kΩ\nb,1,Gig', 'B3: IR: "Gig" is not a unit of resistance'],
    ['Name,IR,Unit\na,350 MΩ,kΩ', 'B2: IR: is in MΩ, but its row says kΩ'],
    ['Name,IR,Resistance,Unit\na,350,9,kΩ', 'B1: IR: column D may give its unit'],
    ['Name,IR,Multiplier\na,350,x1000', 'B1: IR: "Multiplier" holds a factor'],
    ['Name,IR,Other,Unit\na,350,9,kΩ', 'B1: IR: column D may give its unit'],
  ])('is refused in %j', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});
