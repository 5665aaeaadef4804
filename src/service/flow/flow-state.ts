/** What is known of the flow from inside Node-RED. It outlasts reloads of the site file. */
export class FlowState {
  /** The node types or modules without which Node-RED starts no flow at all. */
  missing: { what: 'type' | 'module'; names: string[] } | undefined;
  /** The names of the function nodes in which a loop was ended, by their ids. */
  readonly loopingNodes = new Map<string, string>();
  /** The file of a flow that hung the process. The shipped flow runs in its place. */
  setAsideAs: string | undefined;
  /** Undefined where no alarms node puts events into a flow. */
  eventsReachNotify: boolean | undefined;
  /** Polls were found not to be judged, and have not been since. */
  isStalled = false;
}
