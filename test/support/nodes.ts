import helper from 'node-red-node-test-helper';
import siteNode from '../../nodes/site/heatwarden-site.js';

/**
 * Loads `flow` into Node-RED's test helper, beside a site node with the id "site" that serves
 * `running`. Call `helper.unload()` afterwards.
 */
export async function loadFlow(nodeModules, flow, running) {
  helper.settings({ heatwardenSite: running });
  await helper.load([siteNode, ...nodeModules], [{ id: 'site', type: 'heatwarden-site' }, ...flow]);
  return helper;
}

/** The messages that a `helper` node receives from now on. */
export function received(id) {
  const messages = [];
  helper.getNode(id).on('input', (message) => messages.push(message));
  return messages;
}

/** What a node last showed as its status. */
export function lastStatus(id) {
  const node = helper.getNode(id);
  return node.status.getCalls().findLast((call) => call.thisValue === node)?.args[0];
}
