import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from 'yaml';

const { services } = parse(readFileSync('docker/compose.yaml', 'utf8'));
const secrets = readFileSync('docker/env.example', 'utf8').match(/^\w+(?==)/gm);

/** As Compose has it: `environment` takes the place of what `env_file` brings. */
function secretsOf({ env_file: file, environment = {} }) {
  const values = Object.values(environment).join(' ');
  return secrets.filter(
    (name) => values.includes(`\${${name}`) || (file && !(name in environment)),
  );
}

it('gives each container its own secrets, and no others', () => {
  const given = Object.entries(services).map(([name, service]) => [name, secretsOf(service)]);
  expect(Object.fromEntries(given)).toEqual({
    heatwarden: ['INFLUX_PASSWORD'],
    influxdb: ['INFLUX_ADMIN_PASSWORD', 'INFLUX_PASSWORD', 'INFLUX_READ_PASSWORD'],
    grafana: ['INFLUX_READ_PASSWORD', 'GRAFANA_ADMIN_PASSWORD'],
  });
});
