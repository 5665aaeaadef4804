// Control against the simulator: it sees the instruments, and is scored on what is really so.
import { Controller } from '../../src/control/controller.js';
import { sitePlan } from '../../src/control/plan.js';
import { Plant, siteFileText } from '../../src/simulator/index.js';
import { parseSite } from '../../src/site/load.js';

const STEP_S = 60;
const STEPS_IN_A_DAY = 86_400 / STEP_S;

/** The same plant with a relay on every circuit, and the sensors that `keysOf` makes it need. */
export function switched(description, keysOf = () => ({})) {
  const circuits = description.circuits.map((circuit) => {
    const control = keysOf(circuit);
    const hasSensor = !['door-frame', 'drain-line'].includes(circuit.application);
    const sensors = !hasSensor ? [] : [control.mode === 'ambient' ? 'ambient' : 'temperature'];
    const targetC = circuit.switching?.disinfection?.targetC;
    const siteKeys = {
      ...circuit.siteKeys,
      ...(control.mode && { control }),
      ...(targetC && { disinfectionTemperature: `${targetC} °C` }),
    };
    const roles = [...new Set([...circuit.roles, ...sensors])];
    return { ...circuit, roles, siteKeys, switching: { kind: 'relay' } };
  });
  return { ...description, circuits };
}

/** Gives a score for each circuit, control's events, and the site's highest current. */
export function runClosedLoop(description, { start, days, control, eachDay = () => undefined }) {
  const settings = { poll: `${STEP_S} s`, control };
  const plan = sitePlan(parseSite(siteFileText(description, { settings })));
  const controller = new Controller(plan);
  const plant = new Plant(description, Date.parse(start));
  const scores = description.circuits.map(({ id, application }) => ({
    id,
    application,
    lowestC: Infinity,
    highestC: -Infinity,
    frozenMinutes: 0,
    starts: 0,
    energyKwh: 0,
  }));
  const byId = new Map(scores.map((score) => [score.id, score]));
  const run = { scores, events: [], plan, coldestAirC: Infinity, peakA: 0 };

  for (let step = 0; step < days * STEPS_IN_A_DAY; step++) {
    if (step % STEPS_IN_A_DAY === 0) eachDay(step / STEPS_IN_A_DAY, plant);
    if (plan.plans.length > 0) {
      const poll = plant.poll();
      const { commands, events } = controller.step(poll.samples, poll);
      for (const { circuit, on } of commands) {
        if (plant.setOutput(circuit, on) && on) byId.get(circuit).starts++;
      }
      run.events.push(...events);
    }
    plant.step(STEP_S);
    let siteA = 0;
    for (const score of scores) {
      const truth = plant.truth(score.id);
      score.lowestC = Math.min(score.lowestC, truth.temperatureC);
      score.highestC = Math.max(score.highestC, truth.temperatureC);
      score.frozenMinutes += Number(truth.frozen) * (STEP_S / 60);
      score.energyKwh = truth.energyKWh;
      siteA += truth.currentA;
    }
    run.peakA = Math.max(run.peakA, siteA);
    run.coldestAirC = Math.min(run.coldestAirC, plant.outdoorC);
  }
  return run;
}
