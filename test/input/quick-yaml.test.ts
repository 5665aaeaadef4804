import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { quickYaml } from '../../src/input/quick-yaml.js';
import { QUICK_FROM_CHARACTERS, readYaml } from '../../src/input/yaml-document.js';
import { demoPlant, siteFileText } from '../../src/simulator/index.js';
import { parseSite } from '../../src/site/load.js';

const padding = `# ${'-'.repeat(QUICK_FROM_CHARACTERS)}\n`;
const asLarge = (text) => `${text}\n${padding}`;
const quickly = (text) => quickYaml(text, (part) => part);

function outcome(text) {
  try {
    const { data, problems } = readYaml(text, 'site.yaml', { HOST: 'plant', PORT: '502' });
    return { data, problems };
  } catch {
    return 'refused';
  }
}

const scalar = fc.constantFrom(
  ...['a', 'b', '5', '-0', '+5', '007', '1.0', '1.', '.5', '1e3', '0x1F', '0o17', '1_000', '12:30'],
  ...['true', 'False', 'yes', 'null', '~', '', '"5"', "'true'", '"a\\tb"', '2025-10-14', '.inf'],
  ...['5,5 m', '5 °C', '${HOST}:${PORT}', '${PORT}', '${UNSET}', 'x # note', '__proto__', 'a: b'],
  ...['*shared', '<<', '!!str 5', '[a]', '{a}', '- a', '"open', 'a\tb', '@a', '|\n    two\n    5'],
);
const pair = fc.tuple(scalar, scalar).map(([key, value]) => `${key}: ${value}`);
const few = (item) => fc.array(item, { minLength: 1, maxLength: 2 });
const body = fc.oneof(
  few(pair).map((pairs) => `\n  ${pairs.join('\n  ')}`),
  few(pair).map((pairs) => `{ ${pairs.join(', ')} }`),
  few(scalar).map((items) => `[${items.join(', ')}]`),
  few(scalar).map((items) => `\n  - ${items.join('\n  - ')}`),
  pair.map((own) => `\n  <<: *shared\n  ${own}`),
);

describe('a large YAML file', () => {
  it('gives the values of the YAML 1.2 core schema, and keys as written', () => {
    expect(quickly('1.10: [0x8000, 1e3, 007, "5", True, no, ~, 5 m]\nblank:')).toStrictEqual({
      '1.10': [32768, 1000, '007', '5', true, 'no', undefined, '5 m'],
      blank: undefined,
    });
  });

  it('is read quickly when it is an ordinary site file', () => {
    const text = siteFileText(demoPlant());
    expect(quickly(text)).toStrictEqual(readYaml(text, 'site.yaml').data);
  });

  it('reads just as a small one does, mistakes included', () => {
    fc.assert(
      fc.property(body, (written) => {
        const text = `base: &shared { a: 1, 0x10: 2 }\nkey: ${written}\n`;
        expect(outcome(asLarge(text))).toStrictEqual(outcome(`${text}\n# -\n`));
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it('still has its mistakes traced to their lines', () => {
    expect(() => parseSite(asLarge('site: { id: depot }\npoll: soon'))).toThrow(/site.yaml:2/);
  });

  it('is refused if its aliases multiply without end', () => {
    const levels = Array.from(
      { length: 40 },
      (_, n) => `l${n + 1}: &l${n + 1} [*l${n}, *l${n}, *l${n}]`,
    );
    expect(outcome(asLarge(['l0: &l0 [a]', ...levels].join('\n')))).toBe('refused');
  });
});
