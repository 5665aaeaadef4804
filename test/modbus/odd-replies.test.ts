import { expect, test } from 'vitest';
import { faultyChannel } from './rig.js';

test.each([0, 255])('on TCP, unit %d is read and written like any other', async (unit) => {
  const { read, server } = await faultyChannel('tcp');
  expect([await read(102, { unit }), await read(7, { unit, word: 9 })]).toEqual([102, 9]);
  server.behave = () => undefined;
  expect(await read(7, { unit, word: 8 })).toBe('timeout');
});

test('a well-framed TCP reply with any other function or content gives no value', async () => {
  const { read, server } = await faultyChannel('tcp');
  const codes = [0, 1, 2, 4, 5, 6, 15, 16, 17, 20, 22, 23, 43, 65, 0x84];
  const others = codes.flatMap((code) => [
    [code, 2],
    [code, 2, 0, 7],
    [code, 250, 0, 7, 0],
  ]);
  for (const pdu of [...others, [3, 0], [3, 250, 0, 7], [3, 2, 0], [3, 2, 0, 7, 0]]) {
    server.behave = (_, act) => act.send(act.frame(pdu));
    expect(await read(100), String(pdu)).toMatch(/^(garbled|timeout)$/);
  }
  server.behave = undefined;
  expect(await read(100)).toBe(100);
});
