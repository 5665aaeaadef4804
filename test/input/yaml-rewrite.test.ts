import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyEdits, mergeData } from '../../src/input/data-edits.js';
import { dataAsWritten } from '../../src/input/yaml-document.js';
import { rewriteYaml } from '../../src/input/yaml-rewrite.js';
import { isSection } from '../../src/site/changes.js';

/** Each edit is a dotted path and a value. */
function edited(text, ...edits) {
  const steps = (key) => key.split('.').map((step) => (/^\d$/.test(step) ? Number(step) : step));
  const list = edits.map(([key, value]) => ({ path: steps(key), value }));
  return rewriteYaml(text, applyEdits(dataAsWritten(text), list));
}

describe('changing a YAML text in place', () => {
  it.each([
    ['a value', 'a:   1  # why\nb:  2\n', ['a', 'x y'], 'a: x y  # why\nb:  2\n'],
    ['nothing, for a number sent as text', 'a:   1', ['a', '1'], 'a:   1'],
    [
      'a new key',
      'a:\n    b: 1 # one\n\n# next\nc: 2\n',
      ['a.d', 'x'],
      'a:\n    b: 1 # one\n    d: x\n\n# next\nc: 2\n',
    ],
    ['a new section', 'a: 1\n# end', ['b.c.d', '5'], 'a: 1\n# end\n\nb:\n  c: { d: 5 }\n'],
    ['an empty section', 'a: # none yet\nb: 1\n', ['a.c', 'x'], 'a: # none yet\n  c: x\nb: 1\n'],
    [
      'a removal',
      '# top\na:\n  b: 1\n  c:\n    d: 2\n# end\n',
      ['a.c'],
      '# top\na:\n  b: 1\n# end\n',
    ],
    ['the last key of a section', 'a:\n  b: 1\nc: 2\n', ['a.b'], 'c: 2\n'],
    [
      'braces with a variable and a decimal comma',
      'a: { u: ${URL}, l: 5,5 m } # c\n',
      ['a.n', 'x, y'],
      'a: { u: ${URL}, l: 5,5 m, n: "x, y" } # c\n',
    ],
    ['a removal in braces', 'a: { b: 1, c: 2, d: 3 }\n', ['a.c'], 'a: { b: 1, d: 3 }\n'],
    [
      'a removal from a list',
      'a:\n  - x # 1\n  - y # 2\n  - z # 3\n',
      ['a.1'],
      'a:\n  - x # 1\n  - z # 3\n',
    ],
    [
      'an addition to a list',
      'a:\n  - b: 1 # c\n',
      ['a.1', { b: 2 }],
      'a:\n  - b: 1 # c\n  - { b: 2 }\n',
    ],
    [
      'an inherited key',
      'a: &x { b: 1 }\nc:\n  <<: *x\n',
      ['c.b', 2],
      'a: &x { b: 1 }\nc:\n  <<: *x\n  b: 2\n',
    ],
    ['Windows line ends', 'a:\r\n  b: 1\r\n', ['a.c', 2], 'a:\r\n  b: 1\r\n  c: 2\r\n'],
  ])('%s', (_, text, edit, expected) => {
    expect(edited(text, edit)).toBe(expected);
  });

  it('changes a large file in the same way', () => {
    const entry = (_, n) => `  c${n}:\n    notes: ${'x'.repeat(200)}\n    n: ${n} # kept\n`;
    const text = `circuits:\n${Array.from({ length: 250 }, entry).join('')}# end\n`;
    const expected = text
      .replace('n: 7 #', 'n: 0 #')
      .replace(entry(0, 9), '')
      .replace('# end', '  new: { n: 1 }\n# end');
    expect(edited(text, ['circuits.c7.n', 0], ['circuits.c9'], ['circuits.new.n', 1])).toBe(
      expected,
    );
  });

  it('refuses a change that an anchor would carry elsewhere', () => {
    expect(() => edited('a: &x { b: 1 }\nc: *x\n', ['a.b', 2])).toThrow(/shares it by an anchor/);
  });

  it('keeps any text as text, and every comment that has a line of its own', () => {
    const text = readFileSync('src/site/starter.yaml', 'utf8');
    const key = fc.constantFrom(
      'site.name',
      'buses.panel.tcp',
      'buses.panel.x',
      'buses.b.c',
      'devices.io.points.t1.invalid.0',
      'circuits.garage-water.pipe',
      'circuits.garage-water.points.demand',
      'new.list',
    );
    const word = fc.oneof(
      fc.string(),
      fc.constantFrom('007', 'true', 'a: b # c', 'x\ny', '1e3', '5,5 m', '- a', ' '),
    );
    const value = fc.oneof(word, fc.array(word), fc.record({ k: word }), fc.constant(undefined));
    const comments = (yaml) => yaml.match(/^#.*/gm);
    fc.assert(
      fc.property(fc.array(fc.tuple(key, value), { maxLength: 4 }), (edits) => {
        // It throws unless the new text reads back as the data that was asked for.
        expect(comments(edited(text, ...edits))).toEqual(comments(text));
      }),
      { seed: 17, numRuns: 30 },
    );
  });
});

describe("joining two people's changes", () => {
  const base = { site: { name: 'A', units: 'us' } };

  it('takes both where they touch different keys', () => {
    const mine = { site: { name: 'B', units: 'us' }, circuits: { a: { n: 1 } } };
    const theirs = { site: { name: 'A' }, circuits: { b: { n: 2 } } };
    expect(mergeData(base, mine, theirs, isSection)).toEqual({
      data: { site: { name: 'B' }, circuits: { a: { n: 1 }, b: { n: 2 } } },
      clashes: [],
    });
  });

  it('does not blend two new entries that have the same id', () => {
    const adding = (circuit) => ({ ...base, circuits: { a: circuit } });
    const { clashes } = mergeData(base, adding({ n: 1 }), adding({ m: 2 }), isSection);
    expect(clashes).toEqual([['circuits', 'a']]);
  });
});
